package dev.corgi.kie.internal.line.plan;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Bound;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.condition.Saliences;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.List;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/**
 * A rule's path as a graph.
 *
 * @param isBranch whether this is the path of a conditional consequence, whose last value is the
 *     terminal node that a match goes to
 * @param branches the paths of the rule's conditional consequences, in written order
 * @param score its dynamic salience, if the best match can be found by that alone
 * @param called the paths of the queries whose patterns are part of its graph
 */
public record Translation(
    RulePlan graph,
    LeftTupleNode[] nodes,
    TupleChain.Shape shape,
    boolean isBranch,
    List<Translation> branches,
    Layout layout,
    @Nullable Score score,
    List<TerminalNode> called) {
  Translation(
      RulePlan graph,
      LeftTupleNode[] nodes,
      boolean isBranch,
      List<Translation> branches,
      Layout layout,
      List<TerminalNode> called) {
    this(
        graph,
        nodes,
        new TupleChain.Shape(nodes),
        isBranch,
        branches,
        layout,
        !isBranch && branches.isEmpty() && nodes[nodes.length - 1] instanceof RuleTerminalNode end
            ? Saliences.of(end, graph, layout)
            : null,
        called);
  }

  /** Tells whether a search for its matches has no polynomial bound. */
  public boolean backtracks() {
    return Bound.of(graph).compareTo(Bound.QUADRATIC) > 0;
  }

  /** Returns the node at which a match ends, given the end of the rule's own path. */
  public RuleTerminalNode terminalOf(Row match, TerminalNode own) {
    return (RuleTerminalNode) (isBranch ? requireNonNull(match.value()) : own);
  }

  /** Returns the source of its first pattern. */
  public NodeSource root() {
    return (NodeSource) requireNonNull(graph.steps().get(0).pattern()).source();
  }
}
