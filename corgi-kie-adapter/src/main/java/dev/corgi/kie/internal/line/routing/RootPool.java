package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.Tuples;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TupleImpl;

/** The pool of a first pattern, which links it as LeftInputAdapterNode does. */
sealed class RootPool extends Pool permits MixedPool {
  private final Segments.Input input;
  private final Linking linking;

  RootPool(Router router, Route.Port port) {
    super(router, port);
    input = port.inputs[0];
    linking = router.linkingOf(input);
  }

  final void setDirty() {
    linking.setDirty(input, true);
  }

  @Override
  void inserting(long before, boolean anyAwaits) {
    if (size() == 0) {
      linking.link(input, true);
      return;
    }
    for (int i = 0; anyAwaits && i < width(); i++) {
      if (hasTaken(i, before)) {
        setDirty();
        return;
      }
    }
  }

  @Override
  void updating(Member member) {
    boolean first = false;
    for (int i = 0; i < width(); i++) {
      first |= stageUpdate(i, member);
    }
    if (first) {
      setDirty();
    }
  }

  @Override
  void deleting(Member member) {
    boolean first = false;
    for (int i = 0; i < width(); i++) {
      first |= stageDelete(i, member);
    }
    if (first) {
      setDirty();
    }
    if (size() == 1) {
      linking.unlink(input);
    }
  }

  @Override
  void restoreCounts() {
    router.session.getNodeMemory((LeftInputAdapterNode) input.node()).setCounter(size());
  }

  @Override
  TupleImpl[] tuplesOf(Member member) {
    TupleImpl[] tuples = new TupleImpl[width()];
    tuples[0] = Tuples.create((Sink) port.nodes.get(0), null, member.handle);
    tuples[0].setPropagationContext(member.context);
    tuples[0].reAdd();
    for (int i = 1; i < tuples.length; i++) {
      tuples[i] = Tuples.createPeer((Sink) port.nodes.get(i), tuples[i - 1]);
    }
    return tuples;
  }
}
