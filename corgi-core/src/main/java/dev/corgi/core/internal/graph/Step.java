package dev.corgi.core.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One condition of a plan, with its place in the chain. Steps are compared by identity. */
public final class Step {
  /** What a step does. Code that depends on the kind is a {@link Kinds}. */
  public sealed interface Kind {
    <T> T accept(Kinds<T> kinds);

    /** Returns the pattern whose facts the step itself takes. */
    default @Nullable Pattern pattern() {
      return null;
    }

    /** Returns the nested group of several steps whose matches the step takes. */
    default @Nullable RulePlan group() {
      return null;
    }

    /** Returns the conditions that the step itself asks. */
    default List<Condition> conditions() {
      Pattern pattern = pattern();
      return pattern == null ? List.of() : pattern.conditions();
    }

    /** Tells whether the step's own fact is part of the match. */
    default boolean joins() {
      return false;
    }

    /** Tells whether the step's value is computed, and so may depend on all before it. */
    default boolean computes() {
      return false;
    }

    /** Tells whether it only counts the matches of a group. */
    default boolean counts() {
      return false;
    }

    /** Tells whether the search of a change finds no match that the change has left as it was. */
    default boolean isExact() {
      return true;
    }
  }

  /** One method for each kind. */
  public interface Kinds<T> {
    T join(Join kind);

    T filter(Filter kind);

    T expand(Expand kind);

    T exists(Exists kind);

    T groupExists(GroupExists kind);

    T aggregate(Aggregate kind);
  }

  /** A variable over the facts of a pattern. */
  public record Join(Pattern pattern) implements Kind {
    @Override
    public <T> T accept(Kinds<T> kinds) {
      return kinds.join(this);
    }

    @Override
    public boolean joins() {
      return true;
    }
  }

  /**
   * A test of earlier variables.
   *
   * @param keys the test as a condition of the join just before it
   */
  public record Filter(Condition condition, Supplier<JoinKeys> keys) implements Kind {
    public Filter(Condition condition) {
      this(condition, () -> JoinKeys.NONE);
    }

    @Override
    public <T> T accept(Kinds<T> kinds) {
      return kinds.filter(this);
    }

    @Override
    public List<Condition> conditions() {
      return List.of(condition);
    }
  }

  /** A variable over values that are computed anew for each prefix. */
  public record Expand(Function<Object, Expander> binder) implements Kind {
    @Override
    public <T> T accept(Kinds<T> kinds) {
      return kinds.expand(this);
    }

    @Override
    public boolean computes() {
      return true;
    }
  }

  /**
   * Holds if a pattern has a fact, or, when negated, if it has none.
   *
   * @param keepsWitness whether an updated prefix first tries the fact that it had
   */
  public record Exists(Pattern pattern, boolean negated, boolean keepsWitness) implements Kind {
    @Override
    public <T> T accept(Kinds<T> kinds) {
      return kinds.exists(this);
    }

    @Override
    public boolean isExact() {
      return pattern.hasKeys();
    }
  }

  /** Holds if a nested group has a match, or, when negated, if it has none. */
  public record GroupExists(RulePlan group, boolean negated) implements Kind {
    @Override
    public <T> T accept(Kinds<T> kinds) {
      return kinds.groupExists(this);
    }

    @Override
    public boolean isExact() {
      return false;
    }
  }

  /**
   * A variable over the results of folding either the facts of a pattern or a group's matches.
   *
   * @param refolds whether an update of a prefix starts its fold again, if the last member stays
   * @param readsPrefix whether an update of the prefix can change what a member adds
   * @param counts whether its folds only count, and have {@link Fold#publishCount}
   */
  public record Aggregate(
      @Nullable Pattern pattern,
      @Nullable RulePlan group,
      boolean refolds,
      boolean readsPrefix,
      boolean counts,
      Function<Object, Supplier<Fold>> binder)
      implements Kind {
    @Override
    public <T> T accept(Kinds<T> kinds) {
      return kinds.aggregate(this);
    }

    @Override
    public boolean isExact() {
      return pattern != null && pattern.hasKeys();
    }

    @Override
    public boolean computes() {
      return true;
    }
  }

  private final @Nullable Step parent;
  private final int position;
  private final String label;
  private final Kind kind;
  private final Supplier<Arrival> arrival;
  private final @Nullable Callee call;
  private final int[] reads;
  private final boolean afterCall;
  private final @Nullable Pattern pattern;

  /** Worked out when a rule first has many rows. Threads may race, and come to the same. */
  private @Nullable Searchability searchability;

  /**
   * Creates a step. A chain begins with a join that has no conditions.
   *
   * @param label the name that explanations give it
   * @param arrival asked again whenever the session says that its plans have changed
   */
  public Step(
      @Nullable Step parent,
      String label,
      Kind kind,
      Supplier<Arrival> arrival,
      @Nullable Callee call) {
    this.parent = parent;
    this.position = parent == null ? 0 : parent.position + 1;
    this.label = label;
    this.kind = kind;
    this.arrival = arrival;
    this.call = call;
    // The arguments and results of a call are copied from stored rows.
    afterCall =
        call != null
            || (parent != null && parent.afterCall)
            || (kind.group() != null && kind.group().hasCalls());
    pattern = kind.pattern();
    BitSet read = new BitSet();
    for (Condition condition : kind.conditions()) {
      setAll(read, condition.reads());
    }
    RulePlan group = kind.group();
    for (Step inner : group == null ? List.<Step>of() : group.steps()) {
      setAll(read, inner.reads);
    }
    reads = Positions.below(position, read);
  }

  private static void setAll(BitSet bits, int[] positions) {
    for (int position : positions) {
      bits.set(position);
    }
  }

  public Step(@Nullable Step parent, String label, Kind kind) {
    this(parent, label, kind, () -> Arrival.IN_ORDER, null);
  }

  public @Nullable Step parent() {
    return parent;
  }

  public int position() {
    return position;
  }

  public String label() {
    return label;
  }

  /** Returns the conditions of a join, or the label of any other step. */
  public String describe() {
    return kind.joins() && !kind.conditions().isEmpty()
        ? kind.conditions().stream().map(Condition::text).collect(Collectors.joining(", "))
        : label;
  }

  public Kind kind() {
    return kind;
  }

  /** Returns the pattern whose facts it takes itself, if it has one. */
  public @Nullable Pattern pattern() {
    return pattern;
  }

  public Arrival arrival() {
    return arrival.get();
  }

  /** Returns the call that it belongs to, or null for a step of the caller's own. */
  public @Nullable Callee call() {
    return call;
  }

  /** Returns the earlier positions that its conditions read, nested ones included, ascending. */
  public int[] reads() {
    return reads;
  }

  /** Returns this step or the one before it at a position. */
  public Step at(int earlier) {
    Step step = this;
    while (step.position > earlier) {
      step = requireNonNull(step.parent);
    }
    return step;
  }

  /** Tells whether this step or one nested in it computes its value. */
  public boolean computes() {
    RulePlan group = kind.group();
    return kind.computes() || (group != null && group.steps().stream().anyMatch(Step::computes));
  }

  public Searchability searchability() {
    Searchability known = searchability;
    if (known == null) {
      known = afterCall ? Searchability.NONE : Searchability.of(kind);
      searchability = known;
    }
    return known;
  }
}
