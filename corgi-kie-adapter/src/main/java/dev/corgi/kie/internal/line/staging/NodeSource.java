package dev.corgi.kie.internal.line.staging;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.own.Tuples;
import org.drools.core.base.DroolsQueryImpl;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.common.TupleSets;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The facts that Drools stages for one pattern. The values in its collection are fact handles. */
public final class NodeSource implements Source, Source.Backlog {
  /** The beta node of the pattern or, for a first pattern, the node that follows it. */
  public final LeftTupleNode node;

  public final boolean root;
  private final boolean sequential;

  public NodeSource(LeftTupleNode node, boolean root, boolean sequential) {
    this.node = node;
    this.root = root;
    this.sequential = sequential;
  }

  @Override
  public Runnable connect(Object host, Intake intake) {
    return ((Host) host).connect(this, intake);
  }

  /** Returns the task that passes on what Drools stages. */
  public Runnable drainInto(Host host, Intake intake) {
    return new Drain(host, intake);
  }

  /** Makes a tuple stand for a fact that such a task is to take as known. */
  public void bind(TupleImpl tuple, Row fact, ReteEvaluator session) {
    tuple.setContextObject(fact);
    if (!root) {
      tuple.setMemory(
          (ReorderHook) BetaNode.getBetaMemory((BetaNode) node, session).getRightTupleMemory());
    }
  }

  /**
   * Tells whether changes after its first evaluation reach only the first-pattern facts that come
   * with them. That is so at a shared node in sequential mode, where Phreak keeps no prefixes.
   */
  public boolean isFrozen() {
    return sequential && node.getAssociatedTerminalsSize() > 1;
  }

  /** Returns the list in which Drools stages this pattern's changes, or null if none exists yet. */
  public @Nullable TupleSets staged(ReteEvaluator session) {
    if (!root) {
      return Tuples.stagedFacts(BetaNode.getBetaMemory((BetaNode) node, session));
    }
    // Adding and removing rules splits and merges segments, so the list is looked up each time.
    org.drools.core.common.Memory memory =
        session.getNodeMemories().peekNodeMemory(node.getLeftTupleSource());
    SegmentMemory segment = memory == null ? null : memory.getSegmentMemory();
    if (segment != null && segment.getTipNode() == segment.getRootNode()) {
      memory = session.getNodeMemories().peekNodeMemory(node);
      segment = memory == null ? null : memory.getSegmentMemory();
    }
    return segment == null ? null : Tuples.stagedPrefixes(segment);
  }

  /** Returns the tuple that Drools has made of a fact for this pattern, or null. */
  public @Nullable TupleImpl tupleOf(InternalFactHandle handle) {
    TupleImpl first = root ? handle.getFirstLeftTuple() : handle.getFirstRightTuple();
    Object sink = root ? node : Network.factSinkOf((BetaNode) node);
    for (TupleImpl tuple = first; tuple != null; tuple = tuple.getHandleNext()) {
      for (TupleImpl peer = tuple; peer != null; peer = Tuples.peerOf(peer)) {
        if (Tuples.sinkOf(peer) == sink) {
          return peer;
        }
      }
    }
    return null;
  }

  @Override
  public Change of(Object handle) {
    TupleImpl tuple = tupleOf((InternalFactHandle) handle);
    if (tuple == null || tuple.getStagedType() == Tuple.INSERT) {
      return Change.DELETE;
    }
    return tuple.getStagedType() == Tuple.UPDATE ? Change.UPDATE : Change.NONE;
  }

  /** Passes staged changes on. A tuple's context object is its fact's row. */
  private final class Drain implements Runnable {
    private final Host host;
    private final Intake intake;
    private final @Nullable BetaMemory<?> memory;
    private final @Nullable ReorderHook reorders;
    private boolean drained;

    Drain(Host host, Intake intake) {
      this.host = host;
      this.intake = intake;
      memory = root ? null : BetaNode.getBetaMemory((BetaNode) node, host.session);
      reorders = memory == null ? null : ReorderHook.install(memory, NodeSource.this, intake);
      if (memory != null) {
        host.hooked.add(memory);
      }
    }

    @Override
    public void run() {
      TupleSets staged = memory != null ? Tuples.stagedFacts(memory) : staged(host.session);
      boolean again = drained;
      drained = true;
      if (staged == null || staged.isEmpty()) {
        return;
      }
      boolean frozen = again && isFrozen();
      if (frozen && !root && !host.tookRoots) {
        return;
      }
      intake.begin();
      for (TupleImpl tuple = staged.getDeleteFirst(); tuple != null; tuple = unstage(tuple)) {
        if (tuple.getContextObject() instanceof Row fact && !(frozen && root)) {
          intake.delete(fact, host.causeOf(tuple));
          tuple.setContextObject(null);
          tuple.setMemory(null);
        }
      }
      for (TupleImpl tuple = staged.getUpdateFirst(); tuple != null; tuple = unstage(tuple)) {
        if (tuple.getContextObject() instanceof Row fact && !(frozen && root)) {
          intake.update(fact, host.causeOf(tuple));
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

      for (TupleImpl tuple = staged.getInsertFirst(); tuple != null; tuple = unstage(tuple)) {
        InternalFactHandle handle = Tuples.handleOf(tuple);
        Row fact = intake.insert(handle, host.causeOf(tuple));
        tuple.setContextObject(fact);
        tuple.setMemory(reorders);
        if (root && handle.getObject() instanceof DroolsQueryImpl call && !call.isOpen()) {
          host.calls.add(() -> intake.delete(fact, null));
        }
      }
      if (node instanceof NotNode not && memory != null) {
        // When a rule is evaluated depends on this, and so does which changes it sees together.
        Network.unlink(not, memory, host.session);
      }
    }

    private static @Nullable TupleImpl unstage(TupleImpl tuple) {
      TupleImpl next = tuple.getStagedNext();
      tuple.clearStaged();
      return next;
    }
  }
}
