package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One variable of a run. The first stands for the rows that enter the run, and each other for the
 * facts of one node. Arrays of levels, and of their entries, are indexed by position in the rule.
 */
final class Level implements Holder {
  final int position;

  /** The levels from the first to this one. */
  final Level[] path;

  final int base;

  /** Its node; for the first level, the node that takes its rows. */
  final PatternNode node;

  final StagedChanges input;

  /** Its step as the relation graph sees it. */
  final Step step;

  /** How many of its first conditions compare recorded keys. */
  final int keys;

  /** Its node as the taker of the level before. The first two levels share it. */
  final Taker taker;

  /** Of several takers of its rows, the times of the one that gets them first; or else null. */
  @Nullable Timeline firstTaker;

  /** Whether each of its tuples has a version as its view, as it must to follow changes. */
  private boolean hasViews;

  /** The facts that Phreak would have moved last since the last evaluation, with their keys. */
  final Map<StagedTuple, @Nullable Object> touches = new LinkedHashMap<>(0);

  /** The deletions that a replay would need. */
  final List<Entry> deletions = new ArrayList<>(0);

  private @Nullable Variable variable;
  private @Nullable Scan witnesses;

  /** Creates the first level. */
  Level(PatternNode first) {
    node = first;
    position = first.step().position() - 1;
    base = position;
    path = new Level[position + 1];
    path[position] = this;
    input = first.prefixes();
    keys = 0;
    Step last = requireNonNull(first.step().parent());
    step =
        new Step(
            last.parent(),
            last.label(),
            new Step.Join(new Pattern(first.pattern().source(), List.of(), Lookup.NONE)));
    taker = new Taker(new Timeline(), false, Map.of());
  }

  /**
   * Creates the level of a node.
   *
   * @param asksAll whether the search itself answers the conditions that have no keys
   */
  Level(Level parent, PatternNode node, int keys, boolean asksAll) {
    this.node = node;
    this.keys = keys;
    position = parent.position + 1;
    base = parent.base;
    path = Arrays.copyOf(parent.path, position + 1);
    path[position] = this;
    input = node.facts();
    taker =
        parent.isFirst()
            ? parent.taker
            : new Taker(new Timeline(), node.prefixes().isReversed(), new HashMap<>(0));
    Pattern pattern = node.pattern();
    List<Condition> conditions = new ArrayList<>();
    for (int i = 0; i < (asksAll ? pattern.conditions().size() : keys); i++) {
      Condition own = pattern.conditions().get(i);
      int[] reads = {Math.max(base, own.reads()[0])};
      conditions.add(
          new Condition(own.text(), reads, own.binder(), i < keys ? own.relation() : null));
    }
    Pattern searched = new Pattern(pattern.source(), conditions, pattern.lookup());
    Arrival arrival = taker.reversed() ? Arrival.REVERSED : Arrival.IN_ORDER;
    step =
        new Step(
            parent.step,
            node.step().label(),
            node.joins()
                ? new Step.Join(searched)
                : new Step.Exists(searched, node.passes(false), false),
            () -> arrival,
            null);
  }

  void bind(RelationGraph graph) {
    variable = graph.variable(step);
  }

  Variable variable() {
    return requireNonNull(variable);
  }

  Table table() {
    return variable().table();
  }

  Timeline times() {
    return taker.times();
  }

  boolean isFirst() {
    return position == base;
  }

  /** Lists the nodes from the first of the run to its own. */
  List<PatternNode> nodes() {
    return Arrays.stream(path, base + 1, path.length).map(level -> level.node).toList();
  }

  /**
   * Tells whether its facts are part of the rows, and not those of a {@code not} or {@code exists}.
   */
  boolean joins() {
    return isFirst() || node.joins();
  }

  /** Tells whether it has conditions that no recorded keys stand for. */
  boolean hasTests() {
    return !isFirst() && keys < node.pattern().conditions().size();
  }

  /** Returns how many of its first terms are the key of Phreak's hash index. */
  int hashed() {
    Lookup lookup = node.pattern().lookup();
    return isFirst() || lookup.operator().isOrder() ? 0 : lookup.width();
  }

  /** Tells whether this level or one before it is a {@code not} or {@code exists}. */
  boolean followsExists() {
    for (int i = base + 1; i <= position; i++) {
      if (!path[i].joins()) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether some versions get past this level, which is a {@code not} or {@code exists}. */
  boolean letsPass(Entry[] prefix, Domain facts, long time, Environment environment) {
    Scan scan = witnesses != null ? witnesses : new Scan(environment, variable().terms());
    witnesses = scan;
    scan.aim.at(prefix);
    scan.open(facts, time, time, Scan.Order.ANY);
    return node.passes(scan.next() != null);
  }

  /** Returns the version of this level's part of a stored row. */
  Entry versionIn(Row row) {
    Row own = row.at(position);
    return versionOf(isFirst() ? own : ((BetaTuple) own).fact());
  }

  /** Returns the version that a tuple of a level has on record. */
  static Entry versionOf(Row tuple) {
    return (Entry) requireNonNull(((StagedTuple) tuple).view());
  }

  /** Puts the present version of each tuple on record. */
  void setViews() {
    hasViews = true;
    forEachLive(entry -> ((StagedTuple) entry.fact()).setView(entry));
  }

  /** Has its tuples let go of their versions. */
  void clearViews() {
    if (hasViews) {
      forEachHeld(tuple -> tuple.setView(null));
    }
  }

  /** Returns the first versions of the facts of a stored row that ends at this level. */
  Entry[] factsOf(Row row) {
    Entry[] facts = new Entry[position + 1];
    for (int i = base; i <= position; i++) {
      if (path[i].joins()) {
        facts[i] = path[i].versionIn(row).origin();
      }
    }
    return facts;
  }

  /** Gives the changes that wait a version each, in the order in which its node would take them. */
  void record() {
    Table table = table();
    for (StagedTuple tuple = input.deletes.poll(); tuple != null; tuple = input.deletes.poll()) {
      deletions.add(table.delete(versionOf(tuple), tuple.cause()));
    }
    for (StagedTuple tuple = input.updates.poll(); tuple != null; tuple = input.updates.poll()) {
      table.update(versionOf(tuple), tuple.cause());
    }
    for (StagedTuple tuple = input.inserts.poll(); tuple != null; tuple = input.inserts.poll()) {
      tuple.setView(table.insert(tuple, tuple.cause()));
    }
  }

  /** Visits the present version of each fact. */
  void forEachLive(Consumer<Entry> action) {
    Domain all = table().all();
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).latest() == all.get(i)) {
        action.accept(all.get(i));
      }
    }
  }

  @Override
  public void forEachHeld(Consumer<? super StagedTuple> action) {
    forEachLive(entry -> action.accept((StagedTuple) entry.fact()));
  }
}
