package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.own.Inputs;
import dev.corgi.kie.internal.line.own.Tuples;
import java.util.List;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/**
 * The pool of a first pattern that rules on Phreak share. It stages tuples for those as
 * LeftInputAdapterNode does, and for no others.
 *
 * <p>Left to Drools, one such rule among forty that begin with {@code Order()} has the segments of
 * all forty built in every KieSession.
 */
final class MixedPool extends RootPool {
  /** The segment of each node on Phreak that follows the pattern, or none before the first fact. */
  private SegmentMemory[] segments = {};

  /** A member with its tuple for the first of those nodes. The others have its peers. */
  private static final class Staged extends Member {
    final TupleImpl tuple;

    Staged(InternalFactHandle handle, Pool pool, long time, TupleImpl tuple) {
      super(handle, pool, time, tuple.getPropagationContext());
      this.tuple = tuple;
    }
  }

  MixedPool(Router router, Route.Port port) {
    super(router, port);
  }

  @Override
  Member newMember(InternalFactHandle handle, long time, PropagationContext context) {
    List<LeftTupleNode> nodes = port.onPhreak;
    if (segments.length == 0) {
      openSegments();
    }
    TupleImpl first = Tuples.create((Sink) nodes.get(0), null, handle);
    first.setPropagationContext(context);
    boolean wasEmpty = Tuples.stagedPrefixes(segments[0]).addInsert(first);
    TupleImpl tuple = first;
    for (int i = 1; i < segments.length; i++) {
      tuple = Tuples.createPeer((Sink) nodes.get(i), tuple);
      wasEmpty |= Tuples.stagedPrefixes(segments[i]).addInsert(tuple);
    }
    if (wasEmpty && size() > 0) {
      setDirty();
    }
    return new Staged(handle, this, time, first);
  }

  /** Some of the later segments start out linked, which no fact would tell their rules. */
  private void openSegments() {
    SegmentMemory[] own = new SegmentMemory[port.onPhreak.size()];
    for (int i = 0; i < own.length; i++) {
      own[i] = Inputs.segmentOf(port.onPhreak.get(i), router.session);
    }
    for (LeftTupleNode node : port.laterSegments) {
      Inputs.segmentOf(node, router.session);
    }
    segments = own;
  }

  @Override
  void updating(Member member) {
    TupleImpl first = ((Staged) member).tuple;
    boolean wasEmpty = false;
    TupleImpl tuple = first;
    for (SegmentMemory segment : segments) {
      requireNonNull(tuple).setPropagationContext(member.context);
      if (tuple.getStagedType() == Tuple.NONE) {
        wasEmpty |= Tuples.stagedPrefixes(segment).addUpdate(tuple);
      }
      tuple = Tuples.peerOf(tuple);
    }
    if (first instanceof RuleTerminalNodeLeftTuple match
        && port.onPhreak.get(0) == port.sinks.get(0)) {
      match.setActive(true);
    }
    if (wasEmpty) {
      setDirty();
    }
    super.updating(member);
  }

  @Override
  void deleting(Member member) {
    boolean wasEmpty = false;
    TupleImpl tuple = ((Staged) member).tuple;
    for (SegmentMemory segment : segments) {
      requireNonNull(tuple).setPropagationContext(member.context);
      wasEmpty |= Tuples.stagedPrefixes(segment).addDelete(tuple);
      tuple = Tuples.peerOf(tuple);
    }
    if (wasEmpty) {
      setDirty();
    }
    super.deleting(member);
  }

  /** Weaves new tuples among those that Phreak has, because Drools finds a peer by its place. */
  @Override
  TupleImpl[] tuplesOf(Member member) {
    if (member.updated == Reader.DELETED) {
      return super.tuplesOf(member);
    }
    TupleImpl[] tuples = new TupleImpl[width()];
    TupleImpl known = ((Staged) member).tuple;
    TupleImpl last = null;
    int made = 0;
    for (LeftTupleNode sink : port.sinks) {
      TupleImpl tuple;
      if (known != null && Tuples.sinkOf(known) == sink) {
        tuple = known;
        known = Tuples.peerOf(known);
      } else {
        tuple = Tuples.create((Sink) sink, null, member.handle);
        tuple.setPropagationContext(member.context);
        tuples[made++] = tuple;
      }
      append(tuple, last);
      last = tuple;
    }
    return tuples;
  }

  private static void append(TupleImpl tuple, @Nullable TupleImpl last) {
    if (last == null) {
      tuple.reAdd();
    } else {
      Tuples.setPeer(last, tuple);
    }
  }
}
