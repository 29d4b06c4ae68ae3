package dev.corgi.kie.internal.line.inspect;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.plan.Suitability;
import dev.corgi.kie.internal.seam.Snapshot.UnindexedJoin;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.drools.core.common.BaseNode;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.AlphaNode;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.TerminalNode;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;

/** Finds the joins that Phreak has no index for, and counts the facts that reach them. */
final class UnindexedJoins {
  private final @Nullable StatefulKnowledgeSessionImpl session;
  private final Map<BaseNode, List<InternalFactHandle>> passing = new IdentityHashMap<>();

  UnindexedJoins(@Nullable StatefulKnowledgeSessionImpl session) {
    this.session = session;
  }

  List<UnindexedJoin> of(TerminalNode terminal) {
    List<UnindexedJoin> joins = new ArrayList<>();
    for (LeftTupleNode each : Nodes.all(terminal)) {
      if (each instanceof BetaNode node
          && Nodes.groupOf(node) == null
          && !Suitability.isKeyed(node)) {
        joins.add(0, describe(node));
      }
    }
    return joins;
  }

  private UnindexedJoin describe(BetaNode node) {
    List<Class<?>> types = new ArrayList<>();
    List<Integer> facts = new ArrayList<>();
    for (LeftTupleNode one : Nodes.pathTo(node)) {
      if (one == node
          || one instanceof JoinNode
          || (one.getPathIndex() == 0 && !Nodes.isImplicit(one))) {
        types.add(Objects.requireNonNullElse(Nodes.factClass(one), Object.class));
        if (session != null) {
          facts.add(factsAfter(requireNonNull(Nodes.factsOf(one)), session).size());
        }
      }
    }
    return new UnindexedJoin(
        List.copyOf(types), List.copyOf(facts), node.getConstraints().length == 0);
  }

  /**
   * Asks the alpha network's constraints, since a rule that is not linked has no memory to count.
   */
  private List<InternalFactHandle> factsAfter(BaseNode node, StatefulKnowledgeSessionImpl facts) {
    List<InternalFactHandle> handles = passing.get(node);
    if (handles != null) {
      return handles;
    }
    handles = new ArrayList<>();
    if (node instanceof ObjectTypeNode type) {
      type.getFactHandlesIterator(facts).forEachRemaining(handles::add);
    } else {
      handles.addAll(factsAfter(Network.parentOf(node), facts));
    }
    if (node instanceof AlphaNode alpha) {
      handles.removeIf(handle -> !passes(alpha, handle, facts));
    }
    passing.put(node, handles);
    return handles;
  }

  private static boolean passes(
      AlphaNode alpha, InternalFactHandle handle, StatefulKnowledgeSessionImpl facts) {
    try {
      return alpha.getConstraint().isAllowed(handle, facts);
    } catch (RuntimeException changedSinceItWasInserted) {
      return false;
    }
  }
}
