package dev.corgi.kie.internal.line.own;

import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.common.TupleSets;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.ModifyPreviousTuples;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TupleFactory;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** Makes and reads tuples, and the lists in which they are staged. */
public final class Tuples {
  private Tuples() {}

  /** Tells whether this line builds the segments of a path with the KieBase, unless told not to. */
  public static boolean hasEagerSegments() {
    return true;
  }

  public static TupleSets stagedFacts(BetaMemory<?> memory) {
    return memory.getStagedRightTuples();
  }

  public static TupleSets stagedPrefixes(SegmentMemory segment) {
    return segment.getStagedLeftTuples();
  }

  public static InternalFactHandle handleOf(TupleImpl tuple) {
    return tuple.getFactHandle();
  }

  /** Returns the handle that an accumulate is given for a match of its nested group. */
  public static InternalFactHandle handleOfGroup(TupleImpl match) {
    return match.getFactHandleForEvaluation();
  }

  public static Sink sinkOf(TupleImpl tuple) {
    return tuple.getSink();
  }

  /** Returns the copy of a tuple that the next reader of its node has. */
  public static @Nullable TupleImpl peerOf(TupleImpl tuple) {
    return tuple.getPeer();
  }

  public static void setPeer(TupleImpl tuple, TupleImpl peer) {
    tuple.setPeer(peer);
  }

  /** Returns a tuple of the class that a sink takes, which is linked to nothing. */
  public static TupleImpl create(
      Sink sink, @Nullable TupleImpl parent, @Nullable InternalFactHandle handle) {
    if (parent == null) {
      return TupleFactory.createLeftTuple(sink, handle, false);
    }
    return handle != null
        ? TupleFactory.createLeftTuple(handle, parent, sink)
        : TupleFactory.createLeftTuple(parent, sink, null, false);
  }

  /** Returns the copy of a first pattern's tuple for its next reader. */
  public static TupleImpl createPeer(Sink sink, TupleImpl tuple) {
    return TupleFactory.createPeer(sink, tuple);
  }

  public static void unlinkFromHandle(TupleImpl tuple, boolean root) {
    if (root) {
      handleOf(tuple).removeLeftTuple(tuple);
    } else {
      handleOf(tuple).removeRightTuple(tuple);
    }
  }

  /** Deletes an updated fact from the first of its former places on one side. */
  public static void retractFirst(
      ModifyPreviousTuples former,
      boolean root,
      PropagationContext context,
      ReteEvaluator session) {
    if (root) {
      TupleImpl tuple = former.peekLeftTuple(0);
      former.removeLeftTuple(0);
      former.doDeleteObject(context, session, tuple);
    } else {
      TupleImpl tuple = former.peekRightTuple(0);
      former.removeRightTuple(0);
      former.doRightDelete(context, session, tuple);
    }
  }
}
