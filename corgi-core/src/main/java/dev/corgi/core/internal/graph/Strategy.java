package dev.corgi.core.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a step is run. It follows from the graph alone, so it can be explained without facts. */
public final class Strategy {
  /** The ways to run a step that has a nested group or computes its values. */
  public enum Grouping {
    /** One pattern, related by equalities only: a hash lookup, with no state of its own. */
    LOOKUP,
    /** Negates one pattern under one order relation: a comparison with its extreme key. */
    THRESHOLD,
    /** Reads at most one fact variable: a derived column, filled when the batch is taken. */
    COLUMN,
    /** Anything else: computed when the iterator first comes to a combination of facts. */
    ON_DEMAND
  }

  private final Step step;
  private final int base;
  private final int[] reads;
  private final List<int[]> tables;
  private final boolean live;
  private final @Nullable Grouping grouping;

  private Strategy(Step step, int base) {
    this.step = step;
    this.base = base;
    this.reads = readsOf(step).stream().toArray();
    this.tables = findTables();
    this.grouping = findGrouping();
    this.live =
        grouping == Grouping.ON_DEMAND
            || (tables.isEmpty() && !conditions().isEmpty())
            || !relations().stream().allMatch(this::isStored);
  }

  /** Returns the strategy of a step in a graph that starts at {@code base}. */
  public static Strategy of(Step step, int base) {
    Strategy known = step.strategy;
    if (known == null || known.base != base) {
      known = new Strategy(step, base);
      step.strategy = known;
    }
    return known;
  }

  /** Returns the earlier positions on which the step's outcome depends, ascending. */
  public int[] reads() {
    return reads;
  }

  /** Returns the step's keyed relations, or those of its one pattern if keys alone decide. */
  public List<Relation> relations() {
    boolean keysDecide = grouping == Grouping.LOOKUP || grouping == Grouping.THRESHOLD;
    Step.Kind kind = keysDecide ? step.solePattern() : step.kind();
    return kind instanceof Step.Join join ? join.relations() : List.of();
  }

  public List<Condition> conditions() {
    return conditionsOf(step);
  }

  /** Tells whether the other key of a relation is kept in a column of this graph's facts. */
  public boolean isStored(Relation relation) {
    return isVariable(relation.position());
  }

  /**
   * Returns, for each condition, the left and right position of its truth table, with -1 for no
   * left. Empty if the conditions are asked during iteration instead.
   */
  public List<int[]> tables() {
    return tables;
  }

  /** Tells whether the step reads facts during iteration, and not when the batch is taken. */
  public boolean isLive() {
    return live;
  }

  public @Nullable Grouping grouping() {
    return grouping;
  }

  /**
   * Tells whether the step's outcome is known for each fact of one variable before any is bound.
   */
  public boolean filtersOneVariable() {
    return grouping != null && grouping != Grouping.ON_DEMAND && reads.length <= 1;
  }

  private boolean isVariable(int position) {
    return position >= base && step.at(position).kind() instanceof Step.Join;
  }

  private List<int[]> findTables() {
    if (base > 0
        || (step.kind() instanceof Step.Join join
            && !join.relations().stream().allMatch(this::isStored))) {
      return List.of();
    }
    List<int[]> found = new ArrayList<>();
    for (Condition condition : conditions()) {
      // A condition that reads no fact depends on something else, so each prefix asks it anew.
      int[] outer =
          condition.reads().length > 0 ? condition.reads() : boundBefore(step).stream().toArray();
      int[] all =
          IntStream.concat(
                  Arrays.stream(outer),
                  step.binds() ? IntStream.of(step.position()) : IntStream.empty())
              .toArray();
      if (all.length == 0 || all.length > 2 || !Arrays.stream(all).allMatch(this::isVariable)) {
        return List.of();
      }
      found.add(all.length == 1 ? new int[] {-1, all[0]} : all);
    }
    return List.copyOf(found);
  }

  private @Nullable Grouping findGrouping() {
    if (step.kind() instanceof Step.Join || step.kind() instanceof Step.Filter) {
      return null;
    }
    Step.Join join = step.solePattern();
    if (step.kind() instanceof Step.Exists exists
        && join != null
        && join.conditions().isEmpty()
        && !join.relations().isEmpty()
        && join.relations().stream().allMatch(this::isStored)) {
      List<Relation> relations = join.relations();
      // A lookup compares past versions of facts, of which it has the keys and nothing else.
      if (relations.stream().allMatch(r -> r.operator() == Operator.EQUAL && r.decisive())) {
        return Grouping.LOOKUP;
      }
      if (base == 0
          && exists.negated()
          && relations.size() == 1
          && relations.get(0).operator().isOrder()) {
        return Grouping.THRESHOLD;
      }
    }
    boolean simple = reads.length == 0 || (reads.length == 1 && isVariable(reads[0]));
    return base == 0 && simple && !step.contains(Step.Expand.class)
        ? Grouping.COLUMN
        : Grouping.ON_DEMAND;
  }

  private static List<Condition> conditionsOf(Step step) {
    if (step.kind() instanceof Step.Join join) {
      return join.conditions();
    }
    return step.kind() instanceof Step.Filter filter ? List.of(filter.condition()) : List.of();
  }

  private static BitSet readsOf(Step step) {
    if (step.kind() instanceof Step.Expand) {
      return boundBefore(step);
    }
    BitSet reads = new BitSet();
    conditionsOf(step).forEach(condition -> Arrays.stream(condition.reads()).forEach(reads::set));
    if (step.kind() instanceof Step.Join join) {
      join.relations().forEach(r -> Arrays.stream(r.exact().reads()).forEach(reads::set));
    } else if (step.kind() instanceof Step.Aggregate aggregate) {
      Arrays.stream(aggregate.reads()).forEach(reads::set);
    }
    Graph group = step.group();
    if (group != null) {
      group
          .steps()
          .forEach(inner -> Arrays.stream(of(inner, group.base()).reads).forEach(reads::set));
    }
    reads.clear(step.position(), Math.max(step.position(), reads.length()));
    // A derived value changes with the facts that it was derived from.
    for (int position : reads.stream().toArray()) {
      Step read = step.at(position);
      if (!(read.kind() instanceof Step.Join)) {
        Strategy known = read.strategy;
        Arrays.stream(known != null ? known.reads : readsOf(read).stream().toArray())
            .forEach(reads::set);
      }
    }
    return reads;
  }

  private static BitSet boundBefore(Step step) {
    BitSet bound = new BitSet();
    for (Step earlier = step.parent(); earlier != null; earlier = earlier.parent()) {
      bound.set(earlier.position(), earlier.binds());
    }
    return bound;
  }
}
