package dev.corgi.kie.internal.line.plan;

import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.kie.internal.line.compute.Accumulation;
import dev.corgi.kie.internal.line.condition.Constraints;
import dev.corgi.kie.internal.line.drools.Nodes;
import java.util.List;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.QueryElementNode;
import org.jspecify.annotations.Nullable;

/** Says where Phreak would scan or form a cross product, which is where {@code auto} steps in. */
public final class Suitability {
  static final String KEYED =
      "corgi.matcher is auto, and Phreak has an index for each of its joins";

  static final String UNPROVABLE =
      "corgi.matcher is auto, and shadow mode cannot compare a query with its callers";

  private Suitability() {}

  /** Tells whether shadow mode can compare a path. See {@code Family.open}. */
  static boolean isComparable(List<LeftTupleNode> nodes) {
    return nodes.stream().noneMatch(QueryElementNode.class::isInstance);
  }

  /** Returns what Phreak does badly in a path, or null if it suits Phreak. */
  static @Nullable String flawOf(List<LeftTupleNode> nodes, RuleBaseConfiguration config) {
    for (int i = nodes.size() - 1; i >= 0; i--) {
      String flaw =
          nodes.get(i) instanceof BetaNode node && Nodes.groupOf(node) == null
              ? flawOf(node, config)
              : null;
      if (flaw != null) {
        return flaw;
      }
    }
    return null;
  }

  private static @Nullable String flawOf(BetaNode node, RuleBaseConfiguration config) {
    String type = Nodes.typeName(node);
    if (!isKeyed(node)) {
      return node.getConstraints().length == 0
          ? "Phreak would form a cross product with " + type
          : "Phreak would scan every " + type;
    } else if (node.getConstraints().length == 0) {
      return null;
    }
    JoinKeys keys = Constraints.keysOf(node, config);
    if (keys.prunes()) {
      return "Phreak would scan every " + type + " that its index offers";
    }
    return node instanceof AccumulateNode accumulate
            && keys.exactly() != null
            && Accumulation.hasTotals(accumulate)
        ? "Phreak would store a row for each " + type + " in each total"
        : null;
  }

  /** Tells whether Phreak has an index for a join, or needs none. */
  public static boolean isKeyed(BetaNode node) {
    boolean tests = node instanceof NotNode || node instanceof ExistsNode;
    if (node.getRawConstraints().getIndexCount() > 0 && !node.isIndexedUnificationJoin()) {
      return true;
    }
    return (tests && node.getConstraints().length == 0) || hasOnePrefix(node);
  }

  /** Tells whether nothing before a node can multiply: at most a query's call, and tests. */
  private static boolean hasOnePrefix(BetaNode node) {
    for (LeftTupleNode before = node.getLeftTupleSource();
        before != null;
        before = before.getLeftTupleSource()) {
      boolean single =
          !Nodes.hasHandle(before)
              || (before instanceof AccumulateNode fold && !fold.getAccumulate().isGroupBy());
      if (!Nodes.isImplicit(before) && !single) {
        return false;
      }
    }
    // Each call of a query would scan.
    return node.getConstraints().length == 0;
  }
}
