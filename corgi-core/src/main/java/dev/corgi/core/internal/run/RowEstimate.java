package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.network.JoinConditions;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * About how many rows a node would store, from a sample of its prefixes that meets its live facts.
 *
 * @param tests about how many pairs it would look at
 */
record RowEstimate(double rows, double tests, List<Row> sample) {
  private static final int PREFIXES = 16;
  private static final int FACTS = 512;

  /** What a stored row takes, with its share of an index. */
  private static final int BYTES_PER_ROW = 192;

  /** Below this share of the pairs, a change finds its partners sooner in stored rows. */
  private static final double DENSE = 1.0 / 16;

  /** Returns the estimate of the rows that a node takes. */
  static RowEstimate before(PatternNode node) {
    List<StagedTuple> all = node.prefixes().unorderedMembers();
    return new RowEstimate(all.size(), 0, some(all, PREFIXES));
  }

  private static List<Row> some(List<? extends Row> all, int most) {
    if (all.size() <= most) {
      return List.copyOf(all);
    }
    SplittableRandom random = new SplittableRandom(all.size());
    List<Row> some = new ArrayList<>(most);
    for (int i = 0; i < most; i++) {
      some.add(all.get(random.nextInt(all.size())));
    }
    return some;
  }

  /** Returns the estimate after a node that takes these rows. It throws if a condition does. */
  RowEstimate through(PatternNode node) {
    if (sample.isEmpty()) {
      return new RowEstimate(0, 0, sample);
    }
    JoinConditions conditions = node.conditions();
    boolean hashed = conditions.indexed() > 0 && !node.pattern().lookup().operator().isOrder();
    List<StagedTuple> facts = node.facts().unorderedMembers();
    Map<@Nullable Object, List<StagedTuple>> byKey = new HashMap<>();
    if (hashed) {
      sample.forEach(prefix -> byKey.put(conditions.keyOfPrefix(prefix), new ArrayList<>()));
      for (StagedTuple fact : facts) {
        List<StagedTuple> same = byKey.get(conditions.keyOfFact(fact));
        if (same != null) {
          same.add(fact);
        }
      }
    }
    double passed = 0;
    double tried = 0;
    List<Row> made = new ArrayList<>();
    for (Row prefix : sample) {
      List<StagedTuple> candidates =
          hashed ? byKey.getOrDefault(conditions.keyOfPrefix(prefix), List.of()) : facts;
      List<Row> asked = some(candidates, FACTS);
      int partners = 0;
      for (int i = 0; i < asked.size() && (node.joins() || partners == 0); i++) {
        if (conditions.pass(hashed ? conditions.indexed() : 0, prefix, asked.get(i))
            && ++partners <= PREFIXES
            && node.joins()) {
          made.add(new Row(prefix, prefix.position() + 1, asked.get(i).value(), null));
        }
      }
      if (node.joins()) {
        tried += candidates.size();
        passed += (double) partners * candidates.size() / Math.max(1, asked.size());
      } else if (node.passes(partners > 0)) {
        made.add(new Row(prefix, prefix.position() + 1, null, null));
        passed++;
      }
    }
    double scale = rows / sample.size();
    return new RowEstimate(
        passed * scale, node.joins() ? tried * scale : rows, some(made, PREFIXES));
  }

  boolean isDense() {
    return rows >= DENSE * tests;
  }

  /** Returns the estimates along a chain of nodes, or none if a condition throws. */
  static List<RowEstimate> along(List<PatternNode> nodes, Environment environment) {
    try {
      return along(nodes);
    } catch (RuntimeException e) {
      environment.putOff(e, () -> along(nodes));
      return List.of();
    }
  }

  private static List<RowEstimate> along(List<PatternNode> nodes) {
    List<RowEstimate> estimates = new ArrayList<>();
    RowEstimate estimate = before(nodes.get(0));
    for (PatternNode node : nodes) {
      estimate = estimate.through(node);
      estimates.add(estimate);
    }
    return estimates;
  }

  /** Tells whether the budget has room to store some rows. */
  static boolean fit(double rows, Environment environment) {
    return rows * BYTES_PER_ROW <= environment.unclaimed();
  }
}
