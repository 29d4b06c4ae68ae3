package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.own.Inputs;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.drools.core.common.Memory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.ObjectSink;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.SegmentNodeMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * The segments and paths of Drools' network as tables, which all KieSessions share. Immutable.
 *
 * <p>Drools builds a SegmentMemory, a PathMemory and a memory for each node in every KieSession,
 * and with a few facts that is most of the work. A rule on CORGI needs only their masks, which
 * {@link MaskLinking} keeps in one array. The tables are read from the memories of a KieSession
 * that has no facts, because the releases of Drools cut and mask their segments differently.
 */
final class Segments {
  private final Map<LeftTupleSource, Input> inputs = new IdentityHashMap<>();
  private final List<Input> ordered = new ArrayList<>();
  private final Map<Object, List<LeftTupleNode>> phreakReaders = new IdentityHashMap<>();
  private final Map<Object, List<LeftTupleNode>> laterSegments = new IdentityHashMap<>();
  private final Predicate<LeftTupleNode> isOnCorgi;
  private final long[] initial;

  /**
   * A first pattern or a beta node.
   *
   * @param segment null if the node is linked in Drools' memories
   * @param bit its place in the segment
   */
  record Input(LeftTupleSource node, @Nullable Segment segment, long bit) {}

  /**
   * Nodes that the same rules share.
   *
   * @param slot where a session keeps the mask of its linked nodes; the next has those that have
   *     had a change
   * @param required the nodes that must be linked for it to be
   * @param bit its place in each of its paths
   */
  record Segment(int slot, long required, long bit, List<Path> paths) {}

  /**
   * The segments that lead to a rule's end, or to that of a nested group.
   *
   * @param slot where a session keeps the mask of its linked segments
   * @param rule null for a nested group
   * @param readers the nodes that read a nested group
   * @param onPhreak whether only its first segment is here, and its mask in Drools' memory
   */
  record Path(
      int slot,
      long required,
      @Nullable TerminalNode rule,
      List<Input> readers,
      boolean onPhreak) {}

  /**
   * Reads the segments of some nodes.
   *
   * @param nodes first patterns, each followed by all the beta nodes on CORGI below it
   * @param blank makes a session that has no facts and will get none
   */
  Segments(
      List<LeftTupleSource> nodes,
      Predicate<LeftTupleNode> isOnCorgi,
      Supplier<ReteEvaluator> blank) {
    this.isOnCorgi = isOnCorgi;
    List<Long> masks = new ArrayList<>();
    if (!nodes.isEmpty()) {
      read(nodes, blank.get(), masks);
    }
    initial = masks.stream().mapToLong(Long::longValue).toArray();
  }

  private void read(List<LeftTupleSource> nodes, ReteEvaluator blank, List<Long> masks) {
    for (LeftTupleSource node : nodes) {
      open(node, blank);
    }
    Map<SegmentMemory, Segment> segments = new IdentityHashMap<>();
    Map<PathMemory, Path> paths = new IdentityHashMap<>();
    for (LeftTupleSource node : nodes) {
      SegmentNodeMemory memory = memoryOf(node, blank);
      SegmentMemory theirs = memory.getSegmentMemory();
      Segment segment = segments.get(theirs);
      if (segment == null) {
        segment = copy(theirs, paths, masks);
        segments.put(theirs, segment);
      }
      Input input = new Input(node, segment, memory.getNodePosMaskBit());
      inputs.put(node, input);
      ordered.add(input);
      if (node instanceof LeftInputAdapterNode) {
        readRulesOnPhreak(node, blank);
      }
    }
    for (Map.Entry<PathMemory, Path> path : paths.entrySet()) {
      if (path.getKey().getPathEndNode() instanceof TupleToObjectNode group) {
        for (ObjectSink sink : group.getObjectSinkPropagator().getSinks()) {
          path.getValue().readers().add(inputOf(requireNonNull(Inputs.readerOf(sink))));
        }
      }
    }
  }

  private void readRulesOnPhreak(LeftTupleSource first, ReteEvaluator blank) {
    List<LeftTupleNode> readers = new ArrayList<>(0);
    List<LeftTupleNode> later = new ArrayList<>(0);
    for (LeftTupleNode sink : first.getSinkPropagator().getSinks()) {
      if (!isOnCorgi.test(sink)) {
        readers.add(sink);
        addSegmentsBelow(sink, blank, later);
      }
    }
    phreakReaders.put(first, readers);
    laterSegments.put(first, later);
  }

  private static void addSegmentsBelow(
      LeftTupleNode node, ReteEvaluator blank, List<LeftTupleNode> roots) {
    if (node instanceof LeftTupleSource source) {
      for (LeftTupleNode sink : source.getSinkPropagator().getSinks()) {
        Memory memory = blank.getNodeMemories().peekNodeMemory(sink);
        SegmentMemory segment = memory == null ? null : memory.getSegmentMemory();
        if (segment != null && segment.getRootNode() == sink) {
          roots.add(sink);
        }
        addSegmentsBelow(sink, blank, roots);
      }
    }
  }

  private Segment copy(SegmentMemory segment, Map<PathMemory, Path> known, List<Long> masks) {
    List<Path> paths = new ArrayList<>();
    for (PathMemory theirs : segment.getPathMemories()) {
      Path path = known.get(theirs);
      if (path == null) {
        TerminalNode rule = theirs.getPathEndNode() instanceof TerminalNode end ? end : null;
        LeftTupleSource last = theirs.getPathEndNode().getLeftTupleSource();
        boolean onPhreak = last instanceof LeftInputAdapterNode || !isOnCorgi.test(last);
        path =
            new Path(
                masks.size(), theirs.getAllLinkedMaskTest(), rule, new ArrayList<>(0), onPhreak);
        masks.add(theirs.getLinkedSegmentMask());
        known.put(theirs, path);
      }
      paths.add(path);
    }
    int slot = masks.size();
    masks.add(segment.getLinkedNodeMask());
    masks.add(0L);
    return new Segment(slot, segment.getAllLinkedMaskTest(), segment.getSegmentPosMaskBit(), paths);
  }

  /** Has Drools build the segments that a node's first fact would bring. */
  static void open(LeftTupleSource node, ReteEvaluator session) {
    if (node instanceof BetaNode beta) {
      BetaNode.getBetaMemory(beta, session).getOrCreateSegmentMemory(beta, session);
    } else {
      Inputs.open((LeftInputAdapterNode) node, session);
    }
  }

  static SegmentNodeMemory memoryOf(LeftTupleSource node, ReteEvaluator session) {
    return node instanceof BetaNode beta
        ? BetaNode.getBetaMemory(beta, session)
        : session.getNodeMemory((LeftInputAdapterNode) node);
  }

  Input inputOf(LeftTupleSource node) {
    Input input = inputs.get(node);
    return input != null ? input : new Input(node, null, 0);
  }

  /** Lists the nodes on Phreak after a first pattern that has its segment here. */
  List<LeftTupleNode> phreakReadersOf(ObjectSink first) {
    return phreakReaders.getOrDefault(first, List.of());
  }

  /** Lists the roots of the segments below those nodes that the pattern's first fact has built. */
  List<LeftTupleNode> laterSegmentsOf(ObjectSink first) {
    return laterSegments.getOrDefault(first, List.of());
  }

  /** Lists the inputs that have a segment here. */
  List<Input> inputs() {
    return ordered;
  }

  /** Returns the masks of a session without facts. */
  long[] newMasks() {
    return initial.clone();
  }
}
