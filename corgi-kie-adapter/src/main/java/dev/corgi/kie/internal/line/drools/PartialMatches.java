package dev.corgi.kie.internal.line.drools;

import dev.corgi.kie.internal.recording.RuleRecord;
import java.util.Arrays;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleMemory;

/** Reads the sizes of Phreak's memories. */
public final class PartialMatches {
  private PartialMatches() {}

  /**
   * Tells a record how many partial matches a path holds, with some pending, and for how many
   * facts.
   */
  public static void weigh(
      TerminalNode terminal, ReteEvaluator session, long pending, RuleRecord record) {
    long partial = pending;
    long facts = 0;
    for (LeftTupleNode node : Nodes.all(terminal)) {
      Object memory =
          node instanceof MemoryFactory<?> factory
              ? session.getNodeMemories().peekNodeMemory(factory.getMemoryId())
              : null;
      if (memory instanceof AccumulateNode.AccumulateMemory accumulate) {
        memory = accumulate.getBetaMemory();
      } else if (memory instanceof FromNode.FromMemory from) {
        memory = from.getBetaMemory();
      }
      if (memory instanceof LeftInputAdapterNode.LiaNodeMemory root) {
        facts += terminal.getRule().isQuery() ? 0 : root.getCounter();
      } else if (memory instanceof BetaMemory<?> beta) {
        // The prefixes of the second pattern are the facts of the first.
        TupleMemory prefixes = node.getPathIndex() > 1 ? beta.getLeftTupleMemory() : null;
        partial += prefixes == null ? 0 : prefixes.size();
        if (isProductBeforeEval(node) && beta.getLeftTupleMemory() != null) {
          // An eval has no memory to count, but the pairs that it fails are stored all the same.
          partial += (long) beta.getLeftTupleMemory().size() * beta.getRightTupleMemory().size();
        }
        facts += Nodes.factsOf(node) == null ? 0 : beta.getCounter();
      }
    }
    record.holds(partial, facts);
  }

  private static boolean isProductBeforeEval(LeftTupleNode node) {
    return node instanceof JoinNode join
        && join.getConstraints().length == 0
        && Arrays.stream(join.getSinkPropagator().getSinks())
            .allMatch(EvalConditionNode.class::isInstance);
  }
}
