package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.line.drools.Nodes;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.EvalConditionNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/**
 * The shapes of rule in which Phreak's order follows from how it reuses and stages its tuples, in
 * ways that CORGI's nodes do not mirror. Such a rule runs on CORGI only if it allows any order.
 */
final class OrderHazards {
  private OrderHazards() {}

  /**
   * Returns what makes a path such a shape, or null.
   *
   * @param nodes those of the path, with its nested groups
   */
  static @Nullable String of(TerminalNode terminal, List<LeftTupleNode> nodes) {
    for (LeftTupleNode node : nodes) {
      if (node instanceof QueryElementNode) {
        // Phreak answers a call by walking a hash table of facts.
        return "it calls a query";
      } else if (node instanceof ConditionalBranchNode && readsAge(terminal.getRule())) {
        // Where an if holds again, PhreakBranchNode revives the match that it had ended.
        return "it has an if, and a dynamic salience or an activation group";
      }
    }
    return nodes.stream().anyMatch(node -> gathers(node) || evalsFacts(node))
        ? ofSharing(terminal, nodes)
        : null;
  }

  /** Tells whether it matters when a match was first made. */
  private static boolean readsAge(RuleImpl rule) {
    return rule.getSalience().isDynamic() || Nodes.hasActivationGroup(rule);
  }

  private static boolean gathers(LeftTupleNode node) {
    return node instanceof AccumulateNode || Nodes.groupOf(node) != null;
  }

  /** An eval that comes first has no fact to be updated. */
  private static boolean evalsFacts(LeftTupleNode node) {
    return node instanceof EvalConditionNode && !Nodes.isImplicit(node.getLeftTupleSource());
  }

  private static @Nullable String ofSharing(TerminalNode terminal, List<LeftTupleNode> nodes) {
    Set<Object> own = Collections.newSetFromMap(new IdentityHashMap<>());
    own.add(terminal);
    for (LeftTupleNode node : nodes) {
      own.add(node);
      own.add(Nodes.groupOf(node));
    }
    for (LeftTupleNode node : nodes) {
      if (sharesGroup(node, own)) {
        // Phreak evaluates the group with whichever rule comes first, and CORGI for each.
        return "it shares a nested group";
      } else if (node instanceof AccumulateNode accumulate && forks(accumulate, own)) {
        // A result that comes back is an insert for the first rule, and an update for the others.
        return "it shares an accumulate";
      } else if (evalsFacts(node) && forks((LeftTupleSource) node, own)) {
        // If a row is updated before the first rule has seen it, that gets an update and no insert.
        return "it shares an eval";
      } else if (node instanceof AccumulateNode
          && Nodes.getsPeers(node)
          && !own.contains(node.getLeftTupleSource().getSinkPropagator().getFirstLeftTupleSink())) {
        // If a row is updated before the first rule has seen it, the accumulate gets it as new.
        return "it has an accumulate after a shared join";
      }
    }
    return null;
  }

  private static boolean sharesGroup(LeftTupleNode node, Set<Object> own) {
    TupleToObjectNode group = Nodes.groupOf(node);
    if (group == null) {
      return false;
    }
    LeftTupleSource member = group.getLeftTupleSource();
    while (member.getPathIndex() >= node.getPathIndex() && !forks(member, own)) {
      member = member.getLeftTupleSource();
    }
    return member.getPathIndex() >= node.getPathIndex()
        || group.getObjectSinkPropagator().size() > 1;
  }

  /** Tells whether a node also hands its tuples to one outside a path. */
  private static boolean forks(LeftTupleSource node, Set<Object> own) {
    return !own.containsAll(Arrays.asList(node.getSinkPropagator().getSinks()));
  }
}
