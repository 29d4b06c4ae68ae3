package dev.corgi.kie.internal.line.own;

import org.drools.core.common.ActivationsManager;
import org.drools.core.common.Memory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.BuildtimeSegmentUtilities;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.PathEndNode;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.TerminalNode;

/**
 * The memory of a rule's path, which hears when Drools is about to call its static evaluator
 * directly. Each of the two methods here has no other caller.
 */
@SuppressWarnings("serial")
final class WatchedPath extends PathMemory {
  private final transient ReteEvaluator session;
  private final transient Evaluations.Owner owner;
  private boolean leaving;
  private boolean wasOwned;

  WatchedPath(PathEndNode end, ReteEvaluator session, Evaluations.Owner owner) {
    super(end, session);
    this.session = session;
    this.owner = owner;
  }

  RuleAgendaItem item(ActivationsManager agenda) {
    return super.getOrCreateRuleAgendaItem(agenda);
  }

  /** TupleEvaluationUtil.forceFlushLeftTuple asks this last, with tuples that only it holds. */
  @Override
  public RuleAgendaItem getOrCreateRuleAgendaItem(ActivationsManager agenda) {
    Evaluations evaluations = owner.evaluations();
    if (evaluations != null) {
      evaluations.beforeFlush(this);
    }
    return item(agenda);
  }

  /**
   * Both PhreakBuilders ask this when they remove the rule: first to evaluate it a last time, and
   * then to take it off the agenda. For a path on CORGI both are done here, and the answer is no.
   */
  @Override
  public boolean isInitialized() {
    Evaluations evaluations = owner.evaluations();
    if (evaluations != null && !leaving) {
      leaving = true;
      wasOwned = evaluations.owns(getPathEndNode());
      if (!wasOwned) {
        evaluations.beforeFlush(this);
      } else if (super.isInitialized()) {
        evaluations.evaluateWhole(this);
        evaluations.remove(this);
      }
      emptyMergingSegments(evaluations);
    }
    if (wasOwned && super.isInitialized() && getRuleAgendaItem().isQueued()) {
      getRuleAgendaItem().dequeue();
    }
    return !wasOwned && super.isInitialized();
  }

  /**
   * If the first pattern will have one reader left, LazyPhreakBuilder.flushStagedTuples gives
   * Phreak whatever is staged for any of its readers.
   */
  private void emptyMergingSegments(Evaluations evaluations) {
    LeftTupleNode root = getPathEndNode().getPathNodes()[0];
    Memory memory = session.getNodeMemories().peekNodeMemory(root);
    SegmentMemory segment = memory == null ? null : memory.getSegmentMemory();
    if (segment == null
        || segment.getTipNode() != root
        || BuildtimeSegmentUtilities.isTipNode(root, (TerminalNode) getPathEndNode())) {
      return;
    }
    for (SegmentMemory child = segment.getFirst(); child != null; child = child.getNext()) {
      if (child.getStagedLeftTuples().isEmpty()) {
        continue;
      }
      PathMemory reader = child.getPathMemories().get(0);
      PathEndNode end = reader.getPathEndNode();
      if (!evaluations.owns(end)) {
        continue;
      } else if (end instanceof TerminalNode && !evaluations.isLeaving(end)) {
        evaluations.evaluateWhole(reader);
      } else {
        child.getStagedLeftTuples().clear();
      }
    }
  }
}
