package dev.corgi.kie.internal.line.own;

import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftInputAdapterNode.LiaNodeMemory;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.ObjectSink;
import org.drools.core.reteoo.ObjectTypeNodeId;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.RightInputAdapterNode;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.TupleImpl;
import org.drools.util.bitmask.BitMask;
import org.jspecify.annotations.Nullable;

/** The sinks at which facts leave the alpha network, and the memories that they link. */
public final class Inputs {
  private Inputs() {}

  /** Returns the beta node whose facts a sink takes, or null if it is another kind of sink. */
  public static @Nullable BetaNode readerOf(ObjectSink sink) {
    return sink instanceof RightInputAdapterNode<?> input ? input.getBetaNode() : null;
  }

  /** Returns the place of a beta node's sink, or of a first pattern, in the order of all sinks. */
  public static ObjectTypeNodeId placeOf(ObjectSink sink) {
    return sink instanceof LeftInputAdapterNode root
        ? root.getSinkPropagator().getFirstLeftTupleSink().getInputOtnId()
        : ((RightInputAdapterNode<?>) sink).getInputOtnId();
  }

  /** Returns the properties whose changes such a sink passes on. */
  public static BitMask watchedBy(ObjectSink sink) {
    return sink instanceof LeftInputAdapterNode root
        ? root.getSinkPropagator().getFirstLeftTupleSink().getInferredMask()
        : ((RightInputAdapterNode<?>) sink).getInferredMask();
  }

  /** Tells whether a node's pattern is written with a question mark. */
  public static boolean isPassive(BetaNode node) {
    return node.getRightInput().isRightInputPassive();
  }

  /** Returns a tuple for a node's fact, linked to its handle. */
  public static TupleImpl newTuple(
      BetaNode node, InternalFactHandle handle, PropagationContext context) {
    return node.getRightInput().createRightTuple(handle, node.getRightInput(), context);
  }

  public static void unlink(BetaMemory<?> memory, ReteEvaluator session) {
    memory.unlinkNode();
  }

  public static void unlink(LiaNodeMemory memory, ReteEvaluator session) {
    memory.unlinkNode();
  }

  public static void link(LiaNodeMemory memory, ReteEvaluator session) {
    memory.linkNode();
  }

  /** Puts a linked rule on the agenda. */
  public static void linkRule(PathMemory rule, ReteEvaluator session) {
    rule.doLinkRule();
  }

  /** Puts a rule that is linked no more on the agenda. */
  public static void unlinkRule(PathMemory rule, ReteEvaluator session) {
    rule.doUnlinkRule();
  }

  /** Tells a rule that one of its segments is linked and has had a change. */
  public static void linkSegment(PathMemory rule, long segment, ReteEvaluator session) {
    rule.linkSegment(segment);
  }

  public static void unlinkSegment(PathMemory rule, long segment, ReteEvaluator session) {
    rule.unlinkedSegment(segment);
  }

  /** Returns the segment that begins at a node, which Drools builds if it must. */
  public static SegmentMemory segmentOf(LeftTupleNode root, ReteEvaluator session) {
    return session.getSegmentMemorySupport().getOrCreateSegmentMemory(root);
  }

  public static void setDirty(LiaNodeMemory memory, ReteEvaluator session) {
    memory.setNodeDirty();
  }

  /** Returns the memory of a first pattern, with the segments that its first fact would bring. */
  public static LiaNodeMemory open(LeftInputAdapterNode root, ReteEvaluator session) {
    LiaNodeMemory memory = session.getNodeMemory(root);
    SegmentMemory segment = memory.getOrCreateSegmentMemory(root, session);
    if (segment.getTipNode() == root && segment.isEmpty()) {
      session.getSegmentMemorySupport().initializeChildSegmentsIfNeeded(segment);
    }
    return memory;
  }
}
