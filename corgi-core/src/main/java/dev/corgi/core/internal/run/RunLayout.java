package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The parts of a run: a level for each node, an output for each exit, and their relation graph. */
final class RunLayout {
  final List<Level> levels = new ArrayList<>();
  final List<RunOutput> outputs = new ArrayList<>(1);
  final Map<Level, RecordedKeys> keys = new IdentityHashMap<>(4);
  final RelationGraph graph;

  /**
   * Lays out a run, and touches no node.
   *
   * @param firstBatch whether it is to begin with a lazy first batch
   * @param trustsKeys false to rely on no key but the hashed ones, where there is a choice
   */
  RunLayout(Environment environment, RunShape shape, boolean firstBatch, boolean trustsKeys) {
    RelationGraph[] shared = new RelationGraph[1];
    levels.add(new Level(shape.node()));
    layOut(
        shape,
        levels.get(0),
        firstBatch,
        trustsKeys,
        plan -> {
          shared[0] = shared[0] != null ? shared[0] : new RelationGraph(plan, environment);
          shared[0].include(plan);
          return shared[0];
        });
    graph = shared[0];
    levels.forEach(level -> level.bind(graph));
    for (Level level : levels.subList(1, levels.size())) {
      keys.put(level, new RecordedKeys(level));
    }
    graph.tick();
  }

  private Level layOut(
      RunShape shape,
      Level parent,
      boolean firstBatch,
      boolean trustsKeys,
      Function<RulePlan, RelationGraph> graphs) {
    PatternNode node = shape.node();
    List<List<StagedChanges>> exits = shape.exits();
    boolean mayAsk = node.joins() && (firstBatch || (shape.inner().isEmpty() && exits.size() == 1));
    int keyed =
        trustsKeys || !mayAsk ? node.pattern().leadingKeys() : node.pattern().lookup().width();
    Level level = new Level(parent, node, keyed, firstBatch);
    levels.add(level);
    boolean forks = node.propagator().takers() > 1;
    for (RunShape inner : shape.inner()) {
      Level next = layOut(inner, level, firstBatch, trustsKeys, graphs);
      level.firstTaker = forks && next.taker.reversed() ? next.times() : level.firstTaker;
    }
    for (List<StagedChanges> inputs : exits) {
      RunOutput output = new RunOutput(level, inputs, graphs);
      outputs.add(output);
      level.firstTaker =
          forks && inputs.stream().anyMatch(StagedChanges::isReversed)
              ? output.times
              : level.firstTaker;
    }
    return level;
  }

  boolean areKeysDecisive() {
    for (Level level : levels) {
      if (!level.table().isDecisive()) {
        return false;
      }
    }
    return true;
  }

  /** A sorted index, like a hashed one, goes by the key that a fact had at its last change. */
  boolean areSortedKeysCurrent() {
    for (Level level : levels.subList(1, levels.size())) {
      if (requireNonNull(keys.get(level)).isSorted()
          && !level.node.agreesWith(level.node.conditions(), true)) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether no-loop or lock-on-active might ignore one of the matches. */
  boolean isOpposed(RunOutput output) {
    ActivationFilter activationFilter =
        output.matches == null ? null : output.matches.agenda().activationFilter();
    for (int i = 0; activationFilter != null && i < levels.size(); i++) {
      Domain all = levels.get(i).table().all();
      for (int index = 0; index < all.size(); index++) {
        Entry entry = all.get(index);
        if (activationFilter.rejects(
            i == 0 ? entry.fact() : new Row(null, 0, entry.value(), entry.cause()), true)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Makes up for what a first batch has put off: an entry for each fact, and the rows by fact. */
  void complete() {
    levels.forEach(Adoption::complete);
    RunOutput output = outputs.get(0);
    List<StagedTuple> held = output.matches == null ? List.of() : output.matches.list();
    Map<Level, Map<@Nullable Object, Entry>> byValue = new IdentityHashMap<>();
    for (StagedTuple match : held) {
      Entry[] facts = new Entry[output.last.position + 1];
      for (Level level : levels) {
        if (level.isFirst()) {
          facts[level.position] = level.versionIn(match);
        } else if (level.joins()) {
          facts[level.position] =
              requireNonNull(
                  byValue
                      .computeIfAbsent(level, RunLayout::byValue)
                      .get(match.get(level.position)));
        }
      }
      output.keep(facts, (BetaTuple) match);
    }
  }

  private static Map<@Nullable Object, Entry> byValue(Level level) {
    Map<@Nullable Object, Entry> entries = new IdentityHashMap<>();
    level.forEachLive(entry -> entries.put(entry.value(), entry));
    return entries;
  }

  List<PatternNode> nodes() {
    return levels.stream().skip(1).map(level -> level.node).toList();
  }
}
