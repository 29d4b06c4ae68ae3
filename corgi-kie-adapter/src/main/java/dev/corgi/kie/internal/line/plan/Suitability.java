package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.line.drools.Nodes;
import java.util.List;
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
  static @Nullable String flawOf(List<LeftTupleNode> nodes) {
    for (int i = nodes.size() - 1; i >= 0; i--) {
      if (nodes.get(i) instanceof BetaNode node && Nodes.groupOf(node) == null && !isKeyed(node)) {
        return node.getConstraints().length == 0
            ? "Phreak would form a cross product with " + Nodes.typeName(node)
            : "Phreak would scan every " + Nodes.typeName(node);
      }
    }
    return null;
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
