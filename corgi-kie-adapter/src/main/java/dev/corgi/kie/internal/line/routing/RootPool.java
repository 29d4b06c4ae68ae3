package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.own.Inputs;
import dev.corgi.kie.internal.line.own.Tuples;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftInputAdapterNode.LiaNodeMemory;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The pool of a first pattern, which links it as LeftInputAdapterNode does. */
final class RootPool extends Pool {
  private final ReteEvaluator session;
  private @Nullable LiaNodeMemory memory;

  RootPool(Router router, Route.Port port) {
    super(router, port);
    session = router.session;
  }

  @Override
  void inserting(long before, boolean anyAwaits) {
    if (memory == null) {
      memory = Inputs.open((LeftInputAdapterNode) readers[0].node.getLeftTupleSource(), session);
    }
    if (memory.getAndIncreaseCounter() == 0) {
      Inputs.link(memory, session);
      return;
    }
    for (int i = 0; anyAwaits && i < readers.length; i++) {
      if (readers[i].hasTaken(before)) {
        Inputs.setDirty(memory, session);
        return;
      }
    }
  }

  @Override
  void updating(Member member) {
    boolean first = false;
    for (Reader reader : readers) {
      first |= reader.stageUpdate(member);
    }
    if (first) {
      Inputs.setDirty(requireNonNull(memory), session);
    }
  }

  @Override
  void deleting(Member member) {
    LiaNodeMemory own = requireNonNull(memory);
    boolean first = false;
    for (Reader reader : readers) {
      first |= reader.stageDelete(member);
    }
    if (first) {
      Inputs.setDirty(own, session);
    }
    if (own.getAndDecreaseCounter() == 1) {
      Inputs.unlink(own, session);
    }
  }

  @Override
  TupleImpl[] tuplesOf(Member member) {
    TupleImpl[] tuples = new TupleImpl[readers.length];
    tuples[0] = Tuples.create((Sink) readers[0].node, null, member.handle);
    tuples[0].setPropagationContext(member.context);
    tuples[0].reAdd();
    for (int i = 1; i < tuples.length; i++) {
      tuples[i] = Tuples.createPeer((Sink) readers[i].node, tuples[i - 1]);
    }
    return tuples;
  }
}
