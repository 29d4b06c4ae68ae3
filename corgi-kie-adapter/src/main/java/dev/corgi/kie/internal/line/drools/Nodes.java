package dev.corgi.kie.internal.line.drools;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Positions;
import dev.corgi.kie.internal.line.own.Network;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.drools.base.InitialFact;
import org.drools.base.base.ClassObjectType;
import org.drools.base.base.DroolsQuery;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Declaration;
import org.drools.core.common.BaseNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleToObjectNode;
import org.drools.util.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/** Small questions about Drools' network. */
public final class Nodes {
  private Nodes() {}

  /** Returns the nodes from the left input adapter to a node, indexed by position. */
  public static LeftTupleNode[] pathTo(LeftTupleNode end) {
    LeftTupleNode[] path = new LeftTupleNode[end.getPathIndex() + 1];
    for (LeftTupleNode node = end; node != null; node = node.getLeftTupleSource()) {
      path[node.getPathIndex()] = node;
    }
    return path;
  }

  /** Returns every node that a rule's matches depend on, nested groups included, but its end. */
  public static List<LeftTupleNode> all(TerminalNode terminal) {
    List<LeftTupleNode> nodes = new ArrayList<>();
    collect(terminal, 0, nodes);
    return nodes;
  }

  private static void collect(LeftTupleNode end, int from, List<LeftTupleNode> out) {
    for (LeftTupleNode node = end.getLeftTupleSource();
        node != null && node.getPathIndex() >= from;
        node = node.getLeftTupleSource()) {
      out.add(node);
      TupleToObjectNode group = groupOf(node);
      if (group != null) {
        collect(group, node.getPathIndex(), out);
      }
    }
  }

  /** Returns the end of a node's nested group, or null if it has a single pattern or none. */
  public static @Nullable TupleToObjectNode groupOf(LeftTupleNode node) {
    return node instanceof BetaNode beta && Network.inputOf(beta) instanceof TupleToObjectNode group
        ? group
        : null;
  }

  /** Returns the alpha side of a node that takes facts, or null. */
  public static @Nullable BaseNode factsOf(LeftTupleNode node) {
    if (node instanceof LeftInputAdapterNode adapter) {
      return adapter.getObjectSource();
    }
    return node instanceof BetaNode beta && groupOf(node) == null ? Network.inputOf(beta) : null;
  }

  public static ObjectTypeNode typeNode(BaseNode facts) {
    BaseNode node = facts;
    while (!(node instanceof ObjectTypeNode)) {
      node = Network.parentOf(node);
    }
    return (ObjectTypeNode) node;
  }

  /** Returns the class of a node's facts, or null if they are not plain objects. */
  public static @Nullable Class<?> factClass(LeftTupleNode node) {
    BaseNode facts = factsOf(node);
    return facts != null && typeNode(facts).getObjectType() instanceof ClassObjectType type
        ? type.getClassType()
        : null;
  }

  /** Tells whether a path begins with the initial fact or a query's call, which no rule names. */
  public static boolean isImplicit(LeftTupleNode node) {
    Class<?> type = node instanceof LeftInputAdapterNode ? factClass(node) : null;
    return type != null
        && (InitialFact.class.isAssignableFrom(type) || DroolsQuery.class.isAssignableFrom(type));
  }

  public static boolean hasActivationGroup(Rule rule) {
    return !StringUtils.isEmpty(((RuleImpl) rule).getActivationGroup());
  }

  public static String typeName(LeftTupleNode node) {
    String name = typeNode(requireNonNull(factsOf(node))).getObjectType().getClassName();
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
  }

  /** Tells whether the tuples that leave a node carry a fact handle of its own. */
  public static boolean hasHandle(LeftTupleNode node) {
    return !(node instanceof NotNode
        || node instanceof ExistsNode
        || node instanceof EvalConditionNode
        || node instanceof ConditionalBranchNode);
  }

  /**
   * Tells whether a node gets copies of its parent's tuples, which reverses their order. See
   * RuleNetworkEvaluatorImpl.processPeerInserts.
   */
  public static boolean getsPeers(LeftTupleNode node) {
    LeftTupleSource parent = node.getLeftTupleSource();
    return !(parent instanceof LeftInputAdapterNode)
        && parent.getSinkPropagator().getFirstLeftTupleSink() != node;
  }

  /** Returns the earlier positions that some declarations read, ascending. */
  public static int[] positions(Declaration @Nullable [] declarations, int before) {
    BitSet read = new BitSet();
    for (int i = 0; declarations != null && i < declarations.length; i++) {
      Declaration one = declarations[i];
      if (one != null && !one.isGlobal() && one.getPattern() != null && one.getTupleIndex() >= 0) {
        read.set(one.getTupleIndex());
      }
    }
    return Positions.below(before, read);
  }
}
