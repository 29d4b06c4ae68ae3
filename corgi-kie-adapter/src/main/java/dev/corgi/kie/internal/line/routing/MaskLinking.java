package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.own.Inputs;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.routing.Segments.Input;
import dev.corgi.kie.internal.line.routing.Segments.Path;
import dev.corgi.kie.internal.line.routing.Segments.Segment;
import java.util.ArrayList;
import java.util.List;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.SegmentNodeMemory;
import org.drools.core.reteoo.TerminalNode;

/**
 * Linking in an array of masks, step for step as in SegmentMemory and PathMemory. A rule gets a
 * memory of Drools' when it is first put on the agenda, and most rules of a request never are.
 */
final class MaskLinking implements Linking {
  private final Segments segments;
  private final ReteEvaluator session;
  private final long[] masks;

  /** The paths on Phreak that have been given a stand-in for their first segment. */
  private final List<PathMemory> standIns = new ArrayList<>(0);

  MaskLinking(Segments segments, ReteEvaluator session) {
    this.segments = segments;
    this.session = session;
    masks = segments.newMasks();
  }

  private boolean isLinked(Segment segment) {
    return (masks[segment.slot()] & segment.required()) == segment.required();
  }

  private boolean isLinked(Path path) {
    return (masks[path.slot()] & path.required()) == path.required();
  }

  /** Notes that an input has had a change, and returns its segment. */
  private Segment touch(Input input) {
    Segment segment = requireNonNull(input.segment());
    masks[segment.slot() + 1] |= input.bit();
    return segment;
  }

  private boolean isTouched(Input input) {
    return (masks[requireNonNull(input.segment()).slot() + 1] & input.bit()) != 0;
  }

  @Override
  public void link(Input input, boolean queues) {
    masks[requireNonNull(input.segment()).slot()] |= input.bit();
    setDirty(input, queues);
  }

  @Override
  public void setDirty(Input input, boolean queues) {
    Segment segment = touch(input);
    if (!isLinked(segment)) {
      return;
    }
    List<Path> paths = segment.paths();
    for (int i = 0; i < paths.size(); i++) {
      Path path = paths.get(i);
      masks[path.slot()] |= segment.bit();
      if (path.onPhreak()) {
        Inputs.linkSegment(memoryOf(path, input), segment.bit(), session);
      } else if (queues && isLinked(path)) {
        queue(path);
      }
    }
  }

  @Override
  public void unlink(Input input) {
    Segment segment = touch(input);
    boolean wasLinked = isLinked(segment);
    masks[segment.slot()] &= ~input.bit();
    boolean breaks = wasLinked && !isLinked(segment);
    for (Path path : segment.paths()) {
      boolean pathWasLinked = isLinked(path);
      masks[path.slot()] &= breaks ? ~segment.bit() : -1L;
      if (path.onPhreak()) {
        Inputs.unlinkSegment(memoryOf(path, input), segment.bit(), session);
      } else if (pathWasLinked && !breaks) {
        queue(path);
      } else if (pathWasLinked && !isLinked(path)) {
        queueUnlinked(path);
      }
    }
  }

  @Override
  public void block(Input not) {
    if (((NotNode) not.node()).isEmptyBetaConstraints()
        && isLinked(requireNonNull(not.segment()))) {
      unlink(not);
    }
  }

  /**
   * Returns the memory of a rule on Phreak. Phreak evaluates no path without a first segment, but
   * skips one that has only the first pattern, so an empty one will do.
   */
  private PathMemory memoryOf(Path path, Input first) {
    PathMemory memory = session.getNodeMemory(requireNonNull(path.rule()));
    if (memory.getSegmentMemories()[0] == null) {
      SegmentMemory standIn = new SegmentMemory(first.node());
      standIn.setTipNode(first.node());
      memory.setSegmentMemory(0, standIn);
      standIns.add(memory);
    }
    return memory;
  }

  /** Takes back the stand-ins that Drools has not replaced. A change of rules would split them. */
  void release() {
    for (PathMemory memory : standIns) {
      SegmentMemory first = memory.getSegmentMemories()[0];
      if (first != null && first.getPathMemories().isEmpty()) {
        memory.setSegmentMemory(0, null);
      }
    }
  }

  private void queue(Path path) {
    TerminalNode rule = path.rule();
    if (rule != null) {
      Inputs.linkRule(session.getNodeMemory(rule), session);
      return;
    }
    for (Input reader : path.readers()) {
      link(reader, true);
    }
  }

  /** Has a path evaluated once more, so that its matches are withdrawn. */
  private void queueUnlinked(Path path) {
    TerminalNode rule = path.rule();
    if (rule != null) {
      Inputs.unlinkRule(session.getNodeMemory(rule), session);
      return;
    }
    for (Input reader : path.readers()) {
      if (reader.node() instanceof NotNode) {
        link(reader, true);
      } else {
        unlink(reader);
      }
    }
  }

  /** Builds the segments that Drools would have by now, and puts no rule on the agenda. */
  void handOver() {
    // A rule can be removed behind the back of a session that its KieBase does not list.
    List<Input> inputs = segments.inputs().stream().filter(one -> one.node().isInUse()).toList();
    // While no first pattern is linked, the segments that start out linked queue nothing.
    for (Input input : inputs) {
      if (isTouched(input)) {
        open(input);
      }
    }
    for (Input input : inputs) {
      if (session.getNodeMemories().peekNodeMemory(input.node()) != null) {
        copy(input, Segments.memoryOf(input.node(), session));
      }
    }
  }

  private void open(Input input) {
    for (Path path : requireNonNull(input.segment()).paths()) {
      TerminalNode rule = path.rule();
      // Drools builds the segments that start out linked only for a path that it has not met.
      if (rule != null
          && rule.getLeftTupleSource() != null
          && session.getNodeMemories().peekNodeMemory(rule) != null) {
        Network.newPath(rule, session);
      }
    }
    Segments.open(input.node(), session);
  }

  private void copy(Input input, SegmentNodeMemory memory) {
    SegmentMemory segment = memory.getSegmentMemory();
    if (segment == null) {
      return;
    }
    long bit = memory.getNodePosMaskBit();
    boolean linked = (masks[requireNonNull(input.segment()).slot()] & input.bit()) != 0;
    segment.setLinkedNodeMask((segment.getLinkedNodeMask() & ~bit) | (linked ? bit : 0));
    segment.updateDirtyNodeMask(isTouched(input) ? bit : 0);
    long place = segment.getSegmentPosMaskBit();
    for (PathMemory path : segment.getPathMemories()) {
      path.setLinkedSegmentMask(
          (path.getLinkedSegmentMask() & ~place) | (segment.isSegmentLinked() ? place : 0));
    }
  }
}
