package dev.corgi.kie.internal.line.own;

import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.common.TupleSets;
import org.drools.core.reteoo.AbstractTuple;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.LeftTupleSink;
import org.drools.core.reteoo.ModifyPreviousTuples;
import org.drools.core.reteoo.RightTuple;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.SubnetworkTuple;
import org.drools.core.reteoo.Tuple;
import org.jspecify.annotations.Nullable;

/** Makes and reads tuples, and the lists in which they are staged. */
public final class Tuples {
  private Tuples() {}

  /** Tells whether this line builds the segments of a path with the KieBase, unless told not to. */
  public static boolean hasEagerSegments() {
    return false;
  }

  public static TupleSets<Tuple> stagedFacts(BetaMemory memory) {
    return widen(memory.getStagedRightTuples());
  }

  public static TupleSets<Tuple> stagedPrefixes(SegmentMemory segment) {
    return widen(segment.getStagedLeftTuples());
  }

  @SuppressWarnings("unchecked") // A list is only given back the tuples that came from it.
  private static TupleSets<Tuple> widen(TupleSets<?> staged) {
    return (TupleSets<Tuple>) staged;
  }

  public static InternalFactHandle handleOf(Tuple tuple) {
    return ((AbstractTuple) tuple).getFactHandle();
  }

  /** Returns the handle that an accumulate is given for a match of its nested group. */
  public static InternalFactHandle handleOfGroup(Tuple match) {
    return ((SubnetworkTuple) match).getFactHandleForEvaluation();
  }

  public static Sink sinkOf(Tuple tuple) {
    return tuple.getTupleSink();
  }

  /** Returns the copy of a tuple that the next reader of its node has. */
  public static @Nullable Tuple peerOf(Tuple tuple) {
    return tuple instanceof LeftTuple left ? left.getPeer() : null;
  }

  public static void setPeer(Tuple tuple, Tuple peer) {
    ((LeftTuple) tuple).setPeer((LeftTuple) peer);
  }

  /** Returns a tuple of the class that a sink takes, which is linked to nothing. */
  public static Tuple create(
      Sink sink, @Nullable Tuple parent, @Nullable InternalFactHandle handle) {
    LeftTupleSink maker = (LeftTupleSink) sink;
    if (parent == null) {
      return maker.createLeftTuple(handle, false);
    }
    return handle != null
        ? maker.createLeftTuple(handle, (LeftTuple) parent, sink)
        : maker.createLeftTuple((LeftTuple) parent, sink, null, false);
  }

  /** Returns the copy of a first pattern's tuple for its next reader. */
  public static Tuple createPeer(Sink sink, Tuple tuple) {
    return ((LeftTupleSink) sink).createPeer((LeftTuple) tuple);
  }

  public static void unlinkFromHandle(Tuple tuple, boolean root) {
    if (root) {
      handleOf(tuple).removeLeftTuple((LeftTuple) tuple);
    } else {
      handleOf(tuple).removeRightTuple((RightTuple) tuple);
    }
  }

  /** Deletes an updated fact from the first of its former places on one side. */
  public static void retractFirst(
      ModifyPreviousTuples former,
      boolean root,
      PropagationContext context,
      ReteEvaluator session) {
    if (root) {
      LeftTuple tuple = former.peekLeftTuple(0);
      former.removeLeftTuple(0);
      former.doDeleteObject(context, session, tuple);
    } else {
      RightTuple tuple = former.peekRightTuple(0);
      former.removeRightTuple(0);
      former.doRightDelete(context, session, tuple);
    }
  }
}
