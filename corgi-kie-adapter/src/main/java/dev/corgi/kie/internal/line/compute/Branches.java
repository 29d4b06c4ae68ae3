package dev.corgi.kie.internal.line.compute;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.drools.core.reteoo.ConditionalBranchEvaluator;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TerminalNode;

/** Conditional named consequences, {@code if (…) do[…]}. See PhreakBranchNode. */
public final class Branches {
  private static final VarHandle EXECUTION =
      Fields.handle(ConditionalBranchEvaluator.class, "conditionalExecution");

  private Branches() {}

  /** Tells whether a branch can keep a tuple from the rest of its rule. */
  public static boolean breaks(ConditionalBranchNode node) {
    return executions(node).anyMatch(ConditionalBranchEvaluator.ConditionalExecution::isBreaking);
  }

  /** Returns the nodes of a branch's path, with the end of its first alternative. */
  public static LeftTupleNode[] path(ConditionalBranchNode node) {
    LeftTupleNode[] nodes = Arrays.copyOf(Nodes.pathTo(node), node.getPathIndex() + 2);
    nodes[nodes.length - 1] = terminal(executions(node).findFirst().orElseThrow());
    return nodes;
  }

  /** Returns a variable whose one value, if any, is the terminal node that a prefix goes to. */
  public static Step.Expand choice(ConditionalBranchNode node) {
    ConditionalBranchEvaluator evaluator = node.getBranchEvaluator();
    return new Step.Expand(
        host -> {
          TupleChain chain = new TupleChain(TupleChain.Shape.upTo(node));
          Object context = evaluator.createContext();
          return row -> {
            ConditionalBranchEvaluator.ConditionalExecution chosen =
                evaluator.evaluate(chain.whole(row), ((Host) host).session, context);
            return chosen == null ? List.of() : List.of(terminal(chosen));
          };
        });
  }

  private static Stream<ConditionalBranchEvaluator.ConditionalExecution> executions(
      ConditionalBranchNode node) {
    return Stream.iterate(
            node.getBranchEvaluator(),
            Objects::nonNull,
            ConditionalBranchEvaluator::getElseBranchEvaluator)
        .map(
            evaluator ->
                (ConditionalBranchEvaluator.ConditionalExecution) EXECUTION.get(evaluator));
  }

  private static TerminalNode terminal(ConditionalBranchEvaluator.ConditionalExecution execution) {
    return (TerminalNode) execution.getSink().getFirstLeftTupleSink();
  }
}
