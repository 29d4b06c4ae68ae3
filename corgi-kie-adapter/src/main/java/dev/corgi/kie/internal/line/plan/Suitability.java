package dev.corgi.kie.internal.line.plan;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.seam.Line;
import dev.corgi.kie.internal.seam.Placement;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.drools.core.impl.InternalRuleBase;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.QueryElementNode;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;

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

  /** Lists the joins of a rule that Phreak has no index for, in written order. */
  public static List<Line.UnindexedJoin> unindexedJoins(KieBase base, Placement rule) {
    Set<Line.UnindexedJoin> joins = new LinkedHashSet<>();
    for (TerminalNode terminal :
        ((InternalRuleBase) base).getReteooBuilder().getTerminalNodes(rule.qualifiedName())) {
      List<LeftTupleNode> nodes = Nodes.all(terminal);
      for (int i = nodes.size() - 1; i >= 0; i--) {
        if (nodes.get(i) instanceof BetaNode node
            && Nodes.groupOf(node) == null
            && !isKeyed(node)) {
          List<Class<?>> types =
              Arrays.stream(Nodes.pathTo(node))
                  .filter(
                      one ->
                          one == node
                              || one instanceof JoinNode
                              || (one.getPathIndex() == 0 && !Nodes.isImplicit(one)))
                  .<Class<?>>map(
                      one -> Objects.requireNonNullElse(Nodes.factClass(one), Object.class))
                  .toList();
          joins.add(new Line.UnindexedJoin(types, node.getConstraints().length == 0));
        }
      }
    }
    return List.copyOf(joins);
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

  private static boolean isKeyed(BetaNode node) {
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
