package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.Inputs;
import java.util.Arrays;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The pool of some beta nodes, which links them as RightInputAdapterNode and NotRight do. */
final class JoinPool extends Pool {
  private final ReteEvaluator session;
  private final @Nullable BetaMemory<?>[] memories;

  @SuppressWarnings("rawtypes") // An array.
  JoinPool(Router router, Route.Port port) {
    super(router, port);
    session = router.session;
    memories = new BetaMemory[readers.length];
  }

  private BetaNode node(int reader) {
    return (BetaNode) readers[reader].node;
  }

  private BetaMemory<?> memory(int reader) {
    BetaMemory<?> memory = memories[reader];
    if (memory == null) {
      memory = BetaNode.getBetaMemory(node(reader), session);
      memories[reader] = memory;
    }
    return memory;
  }

  /** A not with constraints can match with or without facts, so it is always linked. */
  private static boolean linksByCount(BetaNode node) {
    return !(node instanceof NotNode not) || not.isEmptyBetaConstraints();
  }

  @Override
  void inserting(long before, boolean anyAwaits) {
    for (int i = 0; anyAwaits && i < readers.length; i++) {
      if (readers[i].hasTaken(before)) {
        BetaNode node = node(i);
        boolean queues = node instanceof NotNode || !Inputs.isPassive(node);
        if (size() == 0 && linksByCount(node)) {
          memory(i).setNodeDirtyWithoutNotify();
          memory(i).linkNode(node, session, queues);
        } else {
          memory(i).setNodeDirty(node, session, queues);
        }
      }
    }
  }

  @Override
  void updating(Member member) {
    for (int i = 0; i < readers.length; i++) {
      if (readers[i].stageUpdate(member)) {
        memory(i).setNodeDirty(node(i), session, true);
      }
    }
  }

  @Override
  void deleting(Member member) {
    for (int i = 0; i < readers.length; i++) {
      boolean first = readers[i].stageDelete(member);
      if (size() == 1 && linksByCount(node(i))) {
        empty(node(i), memory(i), first);
      } else if (first) {
        memory(i).setNodeDirty(node(i), session, true);
      }
    }
  }

  private void empty(BetaNode node, BetaMemory<?> memory, boolean first) {
    // Counting out makes a link that has been put off.
    memory.setCounter(1);
    memory.getAndDecCounter();
    if (first) {
      memory.setNodeDirtyWithoutNotify();
    }
    if (node instanceof NotNode) {
      memory.linkNode(node, session, true);
    } else {
      Inputs.unlink(memory, session);
    }
  }

  @Override
  TupleImpl[] tuplesOf(Member member) {
    TupleImpl[] tuples = new TupleImpl[readers.length];
    Arrays.setAll(tuples, i -> Inputs.newTuple(node(i), member.handle, member.context));
    return tuples;
  }

  @Override
  void restoreCounts() {
    for (BetaMemory<?> memory : memories) {
      if (memory != null) {
        memory.setCounter(size());
      }
    }
  }
}
