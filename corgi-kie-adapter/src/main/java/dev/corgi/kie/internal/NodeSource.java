package dev.corgi.kie.internal;

import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import java.util.List;
import java.util.function.Function;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.common.TupleSets;
import org.drools.core.phreak.PhreakNotNode;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The facts that Drools stages for one pattern. The values in its collection are fact handles. */
final class NodeSource implements Source {
  /** The beta node of the pattern or, for a first pattern, the node that follows it. */
  final LeftTupleNode node;

  final boolean root;
  private final boolean sequential;

  NodeSource(LeftTupleNode node, boolean root, boolean sequential) {
    this.node = node;
    this.root = root;
    this.sequential = sequential;
  }

  @Override
  public Runnable connect(Object host, FactCollection collection) {
    Function<NodeSource, List<InternalFactHandle>> snapshot = ((Host) host).snapshot;
    if (snapshot == null) {
      return new Drain((Host) host, collection);
    }
    return () -> {
      if (collection.changed() == 0) {
        snapshot.apply(this).forEach(handle -> collection.insert(handle, null));
      }
    };
  }

  @Override
  public @Nullable Object factOf(Object handle) {
    return handle instanceof DefaultFactHandle usual ? usual.getObject() : handle;
  }

  /** Returns the list in which Drools stages this pattern's changes, or null if none exists yet. */
  @Nullable TupleSets staged(ReteEvaluator session) {
    if (!root) {
      return BetaNode.getBetaMemory(node, session).getStagedRightTuples();
    }
    // Adding and removing rules splits and merges segments, so the list is looked up each time.
    org.drools.core.common.Memory memory =
        session.getNodeMemories().peekNodeMemory(node.getLeftTupleSource());
    SegmentMemory segment = memory == null ? null : memory.getSegmentMemory();
    if (segment != null && segment.isOnlyLiaSegment()) {
      memory = session.getNodeMemories().peekNodeMemory(node);
      segment = memory == null ? null : memory.getSegmentMemory();
    }
    return segment == null ? null : segment.getStagedLeftTuples();
  }

  /** Returns the tuple that Drools has made of a fact for this pattern, or null. */
  @Nullable TupleImpl tupleOf(InternalFactHandle handle) {
    TupleImpl first = root ? handle.getFirstLeftTuple() : handle.getFirstRightTuple();
    Object sink = root ? node : ((BetaNode) node).getRightInput();
    for (TupleImpl tuple = first; tuple != null; tuple = tuple.getHandleNext()) {
      for (TupleImpl peer = tuple; peer != null; peer = peer.getPeer()) {
        if (peer.getSink() == sink) {
          return peer;
        }
      }
    }
    return null;
  }

  /** Moves staged changes into a collection. A tuple's context object is its fact's entry. */
  private final class Drain implements Runnable {
    private final Host host;
    private final FactCollection collection;
    private final @Nullable BetaMemory<?> memory;
    private final @Nullable ReorderHook reorders;
    private boolean drained;

    Drain(Host host, FactCollection collection) {
      this.host = host;
      this.collection = collection;
      memory = root ? null : BetaNode.getBetaMemory(node, host.session);
      boolean ordered = node instanceof JoinNode || node instanceof AccumulateNode;
      reorders = memory != null && ordered ? ReorderHook.install(memory, collection) : null;
    }

    @Override
    public void run() {
      TupleSets staged = memory != null ? memory.getStagedRightTuples() : staged(host.session);
      boolean again = drained;
      drained = true;
      if (staged == null || staged.isEmpty()) {
        return;
      }
      // In sequential mode Phreak keeps no prefixes, so a later change at a shared node reaches
      // only the first-pattern facts that come with it.
      boolean frozen = sequential && again && node.getAssociatedTerminalsSize() > 1;
      if (frozen && !root && !host.tookRoots) {
        return;
      }
      for (TupleImpl tuple = staged.getDeleteFirst(); tuple != null; tuple = unstage(tuple)) {
        if (tuple.getContextObject() instanceof Entry entry && !(frozen && root)) {
          collection.delete(entry, cause(tuple));
          tuple.setContextObject(null);
          tuple.setMemory(null);
        }
      }
      for (TupleImpl tuple = staged.getUpdateFirst(); tuple != null; tuple = unstage(tuple)) {
        if (tuple.getContextObject() instanceof Entry entry && !(frozen && root)) {
          collection.update(entry, cause(tuple));
        }
      }
      takeInserts(staged);
      staged.resetAll();
    }

    private void takeInserts(TupleSets staged) {
      if (staged.getInsertFirst() == null) {
        return;
      }
      host.tookRoots |= root;
      collection.reserve(staged.getInsertSize());
      for (TupleImpl tuple = staged.getInsertFirst(); tuple != null; tuple = unstage(tuple)) {
        InternalFactHandle handle = tuple.getFactHandle();
        Entry entry = collection.insert(handle, cause(tuple));
        tuple.setContextObject(entry);
        tuple.setMemory(reorders);
        if (root && handle.getObject() instanceof DroolsQueryImpl call && !call.isOpen()) {
          host.calls.add(() -> collection.deleteAtNextTick(entry));
        }
      }
      if (node instanceof NotNode not && memory != null) {
        // When a rule is evaluated depends on this, and so does which changes it sees together.
        PhreakNotNode.unlinkNotNodeOnRightInsert(not, memory);
      }
    }

    private Object cause(TupleImpl tuple) {
      return Cause.of(tuple.getPropagationContext(), host.stampsCauses);
    }

    private static @Nullable TupleImpl unstage(TupleImpl tuple) {
      TupleImpl next = tuple.getStagedNext();
      tuple.clearStaged();
      return next;
    }
  }
}
