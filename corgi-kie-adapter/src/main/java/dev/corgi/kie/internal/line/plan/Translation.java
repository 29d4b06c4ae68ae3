package dev.corgi.kie.internal.line.plan;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Bound;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.List;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.TerminalNode;

/**
 * A rule's path as a graph.
 *
 * @param backtracks whether a search for its matches has no polynomial bound
 * @param isBranch whether this is the path of a conditional consequence, whose last value is the
 *     terminal node that a match goes to
 * @param branches the paths of the rule's conditional consequences, in written order
 */
public record Translation(
    Graph graph,
    LeftTupleNode[] nodes,
    TupleChain.Shape shape,
    boolean backtracks,
    boolean isBranch,
    List<Translation> branches) {
  Translation(Graph graph, LeftTupleNode[] nodes, boolean isBranch, List<Translation> branches) {
    this(
        graph,
        nodes,
        new TupleChain.Shape(nodes),
        Bound.of(graph).compareTo(Bound.QUADRATIC) > 0,
        isBranch,
        branches);
  }

  /** Returns the node at which a match ends, given the end of the rule's own path. */
  public RuleTerminalNode terminalOf(Row match, TerminalNode own) {
    return (RuleTerminalNode) (isBranch ? requireNonNull(match.value()) : own);
  }

  /** Returns the source of its first pattern. */
  public NodeSource root() {
    return (NodeSource) requireNonNull(graph.steps().get(0).kind().pattern()).source();
  }
}
