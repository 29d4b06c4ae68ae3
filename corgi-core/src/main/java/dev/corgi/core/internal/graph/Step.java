package dev.corgi.core.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One condition of a graph, with its place in the chain. Steps are compared by identity. */
public final class Step {
  /** What a step does. A new kind needs a stage that runs it. */
  public sealed interface Kind {}

  /** A variable over the facts of a source. */
  public record Join(Source source, List<Relation> relations, List<Condition> conditions)
      implements Kind {}

  /** A test of earlier variables. */
  public record Filter(Condition condition) implements Kind {}

  /** A variable over values that are computed anew for each combination of earlier facts. */
  public record Expand(Function<Object, Expander> binder) implements Kind {}

  /** Holds if a nested group has a match, or, when negated, if it has none. */
  public record Exists(Graph group, boolean negated) implements Kind {}

  /**
   * A variable over the results of folding the matches of a nested group.
   *
   * @param reads the outer positions that the fold itself reads
   */
  public record Aggregate(Graph group, int[] reads, Function<Object, Supplier<Fold>> binder)
      implements Kind {}

  private final @Nullable Step parent;
  private final int position;
  private final String label;
  private final Kind kind;

  // A cache. Strategies are immutable, so a race only computes one twice.
  @Nullable Strategy strategy;

  public Step(@Nullable Step parent, String label, Kind kind) {
    this.parent = parent;
    this.position = parent == null ? 0 : parent.position + 1;
    this.label = label;
    this.kind = kind;
  }

  public @Nullable Step parent() {
    return parent;
  }

  public int position() {
    return position;
  }

  /** Returns the name that explanations and errors give this step. */
  public String label() {
    return label;
  }

  public Kind kind() {
    return kind;
  }

  /** Returns this step or the one before it at a position. */
  public Step at(int earlier) {
    Step step = this;
    while (step.position > earlier) {
      step = requireNonNull(step.parent);
    }
    return step;
  }

  /** Tells whether the entry at this position is part of what makes a match that match. */
  public boolean binds() {
    return !(kind instanceof Filter || kind instanceof Exists);
  }

  /** Returns the nested group of this step, if it has one. */
  public @Nullable Graph group() {
    if (kind instanceof Exists exists) {
      return exists.group();
    }
    return kind instanceof Aggregate aggregate ? aggregate.group() : null;
  }

  /** Returns the pattern that is all of this step's nested group, if there is such a one. */
  public @Nullable Join solePattern() {
    Graph group = group();
    return group != null && group.steps().size() == 1 && group.last().kind() instanceof Join join
        ? join
        : null;
  }

  /** Tells whether this step negates a group of one step. */
  public boolean negatesOne() {
    return kind instanceof Exists exists && exists.negated() && exists.group().steps().size() == 1;
  }

  /** Tells whether this step, or one nested in it, is of a kind. */
  public boolean contains(Class<? extends Kind> type) {
    Graph group = group();
    return type.isInstance(kind)
        || (group != null && group.steps().stream().anyMatch(inner -> inner.contains(type)));
  }
}
