package dev.corgi.kie.internal.line.own;

import org.drools.core.common.ActivationsManager;
import org.drools.core.common.BaseNode;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.PhreakNotNode;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.phreak.RuntimeSegmentUtilities;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.ObjectSource;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.RightInputAdapterNode;
import org.drools.core.reteoo.Sink;
import org.drools.core.reteoo.TerminalNode;

/** The links between nodes, and the memories of paths. */
public final class Network {
  private Network() {}

  /** Tells whether Phreak takes an event at a first pattern before CORGI can. */
  public static boolean flushesEvents() {
    return true;
  }

  /** Tells whether a new match that no-loop does not test has the newest cause of all its facts. */
  public static boolean seeksNewestCause() {
    return false;
  }

  /** Tells whether a match that an update brings back joins its activation group again. */
  public static boolean regroupsUpdates() {
    return false;
  }

  /** Returns the alpha node, or the end of a nested group, that a node reads. */
  public static BaseNode inputOf(BetaNode node) {
    return node.getRightInput();
  }

  /** Returns the node above an alpha node. */
  public static BaseNode parentOf(BaseNode alpha) {
    return ((ObjectSource) alpha).getParentObjectSource();
  }

  /** Returns the sink of the tuples that Drools makes of a node's facts. */
  public static Sink factSinkOf(BetaNode node) {
    return node;
  }

  /** Returns the first node that reads a nested group. */
  public static BetaNode readerOf(RightInputAdapterNode group) {
    return (BetaNode) group.getObjectSinkPropagator().getSinks()[0];
  }

  public static PathMemory newPath(TerminalNode terminal, ReteEvaluator session) {
    return RuntimeSegmentUtilities.initializePathMemory(session, terminal);
  }

  public static ActivationsManager agendaOf(PathMemory path, ReteEvaluator session) {
    return path.getActualActivationsManager(session);
  }

  public static RuleExecutor executorOf(PathMemory path, ReteEvaluator session) {
    ActivationsManager agenda = agendaOf(path, session);
    RuleAgendaItem item =
        path instanceof WatchedPath watched
            ? watched.item(agenda)
            : path.getOrCreateRuleAgendaItem(agenda);
    return item.getRuleExecutor();
  }

  public static void queue(PathMemory path, ActivationsManager agenda) {
    path.queueRuleAgendaItem(agenda);
  }

  /** Unlinks a not without constraints that has got a fact. */
  public static void unlink(NotNode node, BetaMemory<?> memory, ReteEvaluator session) {
    PhreakNotNode.unlinkNotNodeOnRightInsert(node, memory, session);
  }

  /** Has a first pattern count as not empty, for good. */
  public static void pin(LeftInputAdapterNode root, ReteEvaluator session) {
    LeftInputAdapterNode.LiaNodeMemory memory = session.getNodeMemory(root);
    memory.getOrCreateSegmentMemory(root, session);
    if (memory.getAndIncreaseCounter() == 0) {
      memory.linkNode(session);
    }
  }
}
