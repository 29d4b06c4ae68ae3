package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Inputs;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.drools.base.InitialFact;
import org.drools.base.base.ClassObjectType;
import org.drools.base.base.DroolsQuery;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.BaseNode;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.impl.EnvironmentFactory;
import org.drools.core.reteoo.AlphaNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.CompositeObjectSinkAdapter;
import org.drools.core.reteoo.CompositeObjectSinkAdapter.FieldIndex;
import org.drools.core.reteoo.CompositeObjectSinkAdapter.HashKey;
import org.drools.core.reteoo.EmptyObjectSinkAdapter;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.ObjectSink;
import org.drools.core.reteoo.ObjectSource;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.SingleObjectSinkAdapter;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/** The alpha network of one state of a KieBase, for the types that reach CORGI. Thread-safe. */
public final class Routes {
  private final Predicate<LeftTupleNode> isOnCorgi;
  private final Map<LeftTupleNode, Seat> roots = new IdentityHashMap<>();
  private final Map<LeftTupleNode, Seat> joins = new IdentityHashMap<>();

  /** By the id of the type's node. */
  private final @Nullable Route[] byType;

  final Segments segments;

  private int ports;
  private volatile boolean outdated;

  /** Where a pattern is among those of its port. */
  record Seat(Route.Port port, int index) {}

  /** Reads the network above some nodes of a KieBase, which must not change meanwhile. */
  public Routes(InternalKnowledgeBase base, Set<LeftTupleNode> onCorgi) {
    isOnCorgi = onCorgi::contains;
    NavigableMap<Integer, ObjectTypeNode> types = new TreeMap<>();
    Map<Integer, LeftInputAdapterNode> firsts = new TreeMap<>();
    for (LeftTupleNode node : onCorgi) {
      BaseNode facts = Nodes.factsOf(node);
      if (facts != null) {
        ObjectTypeNode type = Nodes.typeNode(facts);
        types.put(type.getId(), type);
      }
      if (node instanceof LeftInputAdapterNode first) {
        firsts.put(first.getId(), first);
      }
    }
    types.values().removeIf(type -> !isOfPlainFacts(type) || !isKnown(type));
    List<LeftTupleSource> masked = new ArrayList<>();
    // A session subscribes its receiving nodes to messages until it is disposed.
    if (base.getReceiveNodes() == null || base.getReceiveNodes().isEmpty()) {
      for (LeftInputAdapterNode first : firsts.values()) {
        List<LeftTupleSource> tree = new ArrayList<>();
        if (isRoutedThroughout(first, types.keySet(), tree)) {
          masked.addAll(tree);
        }
      }
    }
    segments = new Segments(masked, isOnCorgi, () -> blankSession(base));
    byType = new Route[types.isEmpty() ? 0 : types.lastKey() + 1];
    for (ObjectTypeNode type : types.values()) {
      // This has the node number its sinks, and deletes nothing.
      type.retractObject(new DefaultFactHandle(0, type), null, null);
      byType[type.getId()] = below(type);
    }
  }

  /**
   * Tells whether nothing of Drools' will look for the segments of a node, or of those on CORGI
   * below it.
   *
   * @param types the ids of the types that have routes
   * @param inputs gets the nodes among them that are linked
   */
  private boolean isRoutedThroughout(
      LeftTupleSource node, Set<Integer> types, List<LeftTupleSource> inputs) {
    BaseNode facts = Nodes.factsOf(node);
    if (!isOnCorgi.test(node)
        || node instanceof QueryElementNode
        || (facts != null && !types.contains(Nodes.typeNode(facts).getId()))) {
      return false;
    }
    boolean first = node instanceof LeftInputAdapterNode;
    if (first || node instanceof BetaNode) {
      inputs.add(node);
    }
    for (LeftTupleNode sink : node.getSinkPropagator().getSinks()) {
      boolean routed =
          first && !isOnCorgi.test(sink)
              ? onlyStages((LeftInputAdapterNode) node)
              : !(sink instanceof LeftTupleSource next) || isRoutedThroughout(next, types, inputs);
      if (!routed) {
        return false;
      }
    }
    return true;
  }

  /** Tells whether Drools evaluates no rule at the moment when a fact reaches a first pattern. */
  private static boolean onlyStages(LeftInputAdapterNode first) {
    for (Rule rule : first.getAssociatedRules()) {
      if (((RuleImpl) rule).isDataDriven()) {
        return false;
      }
    }
    return !first.isStreamMode();
  }

  /** Returns a session of Drools' own, which neither its KieBase nor a listener hears of. */
  private static ReteEvaluator blankSession(InternalKnowledgeBase base) {
    return new StatefulKnowledgeSessionImpl(
        -1,
        base,
        false,
        base.getSessionConfiguration().as(SessionConfiguration.KEY),
        EnvironmentFactory.newEnvironment());
  }

  /** Facts of other types come without an entry in the list of propagations, or expire. */
  private static boolean isOfPlainFacts(ObjectTypeNode node) {
    return node.getObjectType() instanceof ClassObjectType type
        && !type.isEvent()
        && !InitialFact.class.isAssignableFrom(type.getClassType())
        && !DroolsQuery.class.isAssignableFrom(type.getClassType());
  }

  /** A window, or a network that has been compiled, keeps its type on Drools' own way. */
  private static boolean isKnown(ObjectSource source) {
    Class<?> kind = source.getObjectSinkPropagator().getClass();
    return (kind == SingleObjectSinkAdapter.class
            || kind == CompositeObjectSinkAdapter.class
            || kind == EmptyObjectSinkAdapter.class)
        && Arrays.stream(source.getObjectSinkPropagator().getSinks())
            .allMatch(
                sink ->
                    sink.getClass() == AlphaNode.class
                        ? isKnown((AlphaNode) sink)
                        : sink instanceof LeftInputAdapterNode || Inputs.readerOf(sink) != null);
  }

  private Route below(ObjectSource source) {
    List<Route> ways = new ArrayList<>();
    if (source.getObjectSinkPropagator() instanceof CompositeObjectSinkAdapter sinks) {
      addIndexed(sinks, ways);
      addEach(sinks.getHashableSinks(), ways);
      addEach(sinks.getRangeIndexableSinks(), ways);
      addEach(sinks.getOthers(), ways);
    } else {
      addEach(List.of(source.getObjectSinkPropagator().getSinks()), ways);
    }
    return ways.size() == 1 ? ways.get(0) : new Route.Fork(ways);
  }

  private void addIndexed(CompositeObjectSinkAdapter sinks, List<Route> ways) {
    if (sinks.getHashedSinkMap() != null) {
      Map<HashKey, Route> byValue = new HashMap<>();
      sinks.getHashedSinkMap().forEach((key, node) -> byValue.put(key, below(node)));
      sinks.getHashedFieldIndexes().stream()
          .filter(FieldIndex::isHashed)
          .forEach(field -> ways.add(new Route.ByValue(field, byValue)));
    }
    if (sinks.getRangeIndexMap() != null) {
      sinks
          .getRangeIndexMap()
          .forEach(
              (field, index) -> {
                Map<AlphaNode, Route> byNode = new IdentityHashMap<>();
                index.getAllValues().forEach(node -> byNode.put(node, below(node)));
                ways.add(new Route.ByRange(index, byNode));
              });
    }
  }

  private void addEach(@Nullable List<? extends ObjectSink> sinks, List<Route> ways) {
    for (int i = 0; sinks != null && i < sinks.size(); i++) {
      ObjectSink sink = sinks.get(i);
      if (sink instanceof AlphaNode alpha) {
        ways.add(new Route.Test(alpha, below(alpha)));
      } else if (sink instanceof LeftInputAdapterNode root) {
        List<LeftTupleNode> readers = new ArrayList<>(List.of(root.getSinkPropagator().getSinks()));
        if (segments.inputOf(root).segment() != null) {
          readers.removeIf(isOnCorgi.negate());
        }
        ways.add(
            readers.stream().allMatch(isOnCorgi) ? port(sink, readers) : new Route.Foreign(sink));
      } else if (isJoinOnCorgi(sink)) {
        List<LeftTupleNode> readers =
            new ArrayList<>(List.of(requireNonNull(Inputs.readerOf(sink))));
        while (i + 1 < sinks.size() && isAlike(sink, sinks.get(i + 1))) {
          readers.add(requireNonNull(Inputs.readerOf(sinks.get(++i))));
        }
        ways.add(port(sink, readers));
      } else {
        ways.add(new Route.Foreign(sink));
      }
    }
  }

  private boolean isJoinOnCorgi(ObjectSink sink) {
    BetaNode reader = Inputs.readerOf(sink);
    return reader != null && isOnCorgi.test(reader);
  }

  private boolean isAlike(ObjectSink join, ObjectSink other) {
    return isJoinOnCorgi(other) && Inputs.watchedBy(join).equals(Inputs.watchedBy(other));
  }

  private Route port(ObjectSink first, List<LeftTupleNode> readers) {
    Route.Port port = new Route.Port(ports++, first, readers, segments);
    for (int i = 0; i < readers.size(); i++) {
      (port.root ? roots : joins).put(readers.get(i), new Seat(port, i));
    }
    return port;
  }

  /** Takes note that the rules have changed, for sessions that their KieBase does not list. */
  public void setOutdated() {
    outdated = true;
  }

  boolean isOutdated() {
    return outdated;
  }

  int ports() {
    return ports;
  }

  @Nullable Route of(ObjectTypeNode type) {
    return type.getId() < byType.length ? byType[type.getId()] : null;
  }

  /** Returns null for a pattern at which Drools stages tuples. */
  @Nullable Seat seatOf(NodeSource source) {
    return (source.root ? roots : joins).get(source.node);
  }
}
