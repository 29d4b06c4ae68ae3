package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.condition.FactTest;
import dev.corgi.kie.internal.line.own.Inputs;
import java.util.List;
import java.util.Map;
import org.drools.core.reteoo.AlphaNode;
import org.drools.core.reteoo.CompositeObjectSinkAdapter.FieldIndex;
import org.drools.core.reteoo.CompositeObjectSinkAdapter.HashKey;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.ObjectSink;
import org.drools.core.reteoo.ObjectTypeNodeId;
import org.drools.core.util.index.AlphaRangeIndex;
import org.drools.util.bitmask.BitMask;

/** A part of the alpha network. Immutable. */
abstract sealed class Route {
  abstract void insert(Walk walk);

  /**
   * Takes an update.
   *
   * @param untested whether an alpha node above watches none of the changed properties
   */
  abstract void update(Walk walk, boolean untested);

  /** An AlphaNode. */
  static final class Test extends Route {
    private final FactTest constraint;
    private final BitMask watched;
    private final Route below;

    Test(AlphaNode node, Route below) {
      constraint = FactTest.of(node.getConstraint());
      watched = node.getInferredMask();
      this.below = below;
    }

    @Override
    void insert(Walk walk) {
      if (constraint.passes(walk.handle, walk.session)) {
        below.insert(walk);
      }
    }

    @Override
    void update(Walk walk, boolean untested) {
      boolean skips = untested || !walk.changes(watched);
      if (skips || constraint.passes(walk.handle, walk.session)) {
        below.update(walk, skips);
      }
    }
  }

  /** Several routes, in the order of CompositeObjectSinkAdapter. */
  static final class Fork extends Route {
    private final Route[] ways;

    Fork(List<Route> ways) {
      this.ways = ways.toArray(new Route[0]);
    }

    @Override
    void insert(Walk walk) {
      for (Route way : ways) {
        way.insert(walk);
      }
    }

    @Override
    void update(Walk walk, boolean untested) {
      for (Route way : ways) {
        way.update(walk, untested);
      }
    }
  }

  /** What is below the alpha nodes that compare one field with a literal each. */
  static final class ByValue extends Route {
    private final FieldIndex field;
    private final Map<HashKey, Route> ways;

    ByValue(FieldIndex field, Map<HashKey, Route> ways) {
      this.field = field;
      this.ways = ways;
    }

    @Override
    void insert(Walk walk) {
      Route way = ways.get(new HashKey(field, walk.handle.getObject()));
      if (way != null) {
        way.insert(walk);
      }
    }

    @Override
    void update(Walk walk, boolean untested) {
      Route way = ways.get(new HashKey(field, walk.handle.getObject()));
      if (way != null) {
        way.update(walk, untested);
      }
    }
  }

  /** What is below the alpha nodes that bound one field. */
  static final class ByRange extends Route {
    private final AlphaRangeIndex index;
    private final Map<AlphaNode, Route> ways;

    ByRange(AlphaRangeIndex index, Map<AlphaNode, Route> ways) {
      this.index = index;
      this.ways = ways;
    }

    @Override
    void insert(Walk walk) {
      for (AlphaNode node : index.getMatchingAlphaNodes(walk.handle.getObject())) {
        requireNonNull(ways.get(node)).insert(walk);
      }
    }

    @Override
    void update(Walk walk, boolean untested) {
      for (AlphaNode node : index.getMatchingAlphaNodes(walk.handle.getObject())) {
        requireNonNull(ways.get(node)).update(walk, untested);
      }
    }
  }

  /** A sink that takes Drools' tuples. */
  static final class Foreign extends Route {
    private final ObjectSink sink;
    private final boolean root;
    private final ObjectTypeNodeId place;

    Foreign(ObjectSink sink) {
      this.sink = sink;
      root = sink instanceof LeftInputAdapterNode;
      place = Inputs.placeOf(sink);
    }

    @Override
    void insert(Walk walk) {
      sink.assertObject(walk.handle, walk.context, walk.session);
    }

    @Override
    void update(Walk walk, boolean untested) {
      walk.leaveBefore(place, root);
      sink.modifyObject(walk.handle, walk.tuples, walk.context, walk.session);
    }
  }

  /** Patterns on CORGI that see the same changes, one after another. */
  static final class Port extends Route {
    /** Its number among the ports of a KieBase. */
    final int id;

    /** The beta nodes of the patterns or, for a first pattern, the nodes on CORGI after it. */
    final List<LeftTupleNode> nodes;

    /** The nodes on Phreak that follow a first pattern. */
    final List<LeftTupleNode> onPhreak;

    /** Those of both kinds, in the order of the network. */
    final List<LeftTupleNode> sinks;

    /** The roots of the further segments of rules on Phreak that the first fact has built. */
    final List<LeftTupleNode> laterSegments;

    /** What is linked: each of the beta nodes, or the one first pattern. */
    final Segments.Input[] inputs;

    final boolean root;
    final ObjectTypeNodeId place;
    final BitMask watched;

    Port(int id, ObjectSink first, List<LeftTupleNode> nodes, Segments segments) {
      this.id = id;
      this.nodes = List.copyOf(nodes);
      root = first instanceof LeftInputAdapterNode;
      sinks =
          root
              ? List.of(((LeftInputAdapterNode) first).getSinkPropagator().getSinks())
              : this.nodes;
      onPhreak = segments.phreakReadersOf(first);
      laterSegments = segments.laterSegmentsOf(first);
      place = Inputs.placeOf(first);
      watched = Inputs.watchedBy(first);
      inputs = new Segments.Input[root ? 1 : nodes.size()];
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] = segments.inputOf((LeftTupleSource) (root ? first : nodes.get(i)));
      }
    }

    @Override
    void insert(Walk walk) {
      walk.enter(this);
    }

    @Override
    void update(Walk walk, boolean untested) {
      walk.revisit(this);
    }
  }
}
