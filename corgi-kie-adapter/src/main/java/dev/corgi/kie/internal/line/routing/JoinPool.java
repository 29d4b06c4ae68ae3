package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.Inputs;
import java.util.Arrays;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TupleImpl;

/** The pool of some beta nodes, which links them as RightInputAdapterNode and NotRight do. */
final class JoinPool extends Pool {
  JoinPool(Router router, Route.Port port) {
    super(router, port);
  }

  /** A not with constraints can match with or without facts, so it is always linked. */
  private static boolean linksByCount(Segments.Input input) {
    return !(input.node() instanceof NotNode not) || not.isEmptyBetaConstraints();
  }

  @Override
  void inserting(long before, boolean anyAwaits) {
    for (int i = 0; anyAwaits && i < width(); i++) {
      if (hasTaken(i, before)) {
        Segments.Input input = port.inputs[i];
        BetaNode node = (BetaNode) input.node();
        boolean queues = node instanceof NotNode || !Inputs.isPassive(node);
        if (size() == 0 && linksByCount(input)) {
          router.linkingOf(input).link(input, queues);
        } else {
          router.linkingOf(input).setDirty(input, queues);
        }
      }
    }
  }

  @Override
  void updating(Member member) {
    for (int i = 0; i < width(); i++) {
      if (stageUpdate(i, member)) {
        router.linkingOf(port.inputs[i]).setDirty(port.inputs[i], true);
      }
    }
  }

  @Override
  void deleting(Member member) {
    for (int i = 0; i < width(); i++) {
      Segments.Input input = port.inputs[i];
      boolean first = stageDelete(i, member);
      boolean empties = size() == 1 && linksByCount(input);
      if (empties && input.node() instanceof NotNode) {
        router.linkingOf(input).link(input, true);
      } else if (empties) {
        router.linkingOf(input).unlink(input);
      } else if (first) {
        router.linkingOf(input).setDirty(input, true);
      }
    }
  }

  @Override
  TupleImpl[] tuplesOf(Member member) {
    TupleImpl[] tuples = new TupleImpl[width()];
    Arrays.setAll(
        tuples, i -> Inputs.newTuple((BetaNode) port.nodes.get(i), member.handle, member.context));
    return tuples;
  }

  @Override
  void restoreCounts() {
    for (LeftTupleNode node : port.nodes) {
      BetaNode.getBetaMemory((BetaNode) node, router.session).setCounter(size());
    }
  }
}
