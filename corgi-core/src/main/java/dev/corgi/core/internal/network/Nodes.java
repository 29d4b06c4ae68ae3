package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import org.jspecify.annotations.Nullable;

/** Makes the node of each kind of step. */
public final class Nodes implements Step.Kinds<Node> {
  private final Step step;
  private final Producer before;
  private final Environment environment;
  private final @Nullable AlphaMemory alpha;
  private final @Nullable Node groupEnd;

  private Nodes(
      Step step,
      Producer before,
      Environment environment,
      @Nullable AlphaMemory alpha,
      @Nullable Node groupEnd) {
    this.step = step;
    this.before = before;
    this.environment = environment;
    this.alpha = alpha;
    this.groupEnd = groupEnd;
  }

  /**
   * Makes a node and connects it.
   *
   * @param alpha that of the step's pattern, if it has one
   * @param groupEnd the last node of the step's group, if it has one
   */
  public static Node create(
      Step step,
      Producer before,
      Environment environment,
      @Nullable AlphaMemory alpha,
      @Nullable Node groupEnd) {
    return step.kind().accept(new Nodes(step, before, environment, alpha, groupEnd));
  }

  @Override
  public Node join(Step.Join kind) {
    return kind.conditions().isEmpty()
        ? new ProductNode(step, before, environment, requireNonNull(alpha))
        : new JoinNode(step, before, environment, requireNonNull(alpha));
  }

  @Override
  public Node filter(Step.Filter kind) {
    return new FilterNode(step, kind, before, environment);
  }

  @Override
  public Node expand(Step.Expand kind) {
    return new ExpandNode(step, kind, before, environment);
  }

  @Override
  public Node exists(Step.Exists kind) {
    return new ExistsNode(step, kind, before, environment, requireNonNull(alpha));
  }

  @Override
  public Node groupExists(Step.GroupExists kind) {
    return new GroupNode(step, kind, before, environment, requireNonNull(groupEnd));
  }

  @Override
  public Node aggregate(Step.Aggregate kind) {
    return alpha != null
        ? new PatternAggregateNode(step, kind, before, environment, alpha)
        : new GroupAggregateNode(step, kind, before, environment, requireNonNull(groupEnd));
  }
}
