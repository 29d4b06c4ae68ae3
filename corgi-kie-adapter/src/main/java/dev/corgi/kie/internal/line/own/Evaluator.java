package dev.corgi.kie.internal.line.own;

import dev.corgi.kie.internal.seam.Fields;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.common.TupleSets;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.phreak.RuleNetworkEvaluatorImpl;
import org.drools.core.reteoo.PathEndNode;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.SegmentMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;

/** Phreak's evaluator for one session, which leaves the paths that CORGI owns to it. */
public final class Evaluator extends RuleNetworkEvaluatorImpl {
  private final Evaluations evaluations;

  public Evaluator(ReteEvaluator session, Evaluations evaluations) {
    super(session, session.getNodeMemories(), session.getSegmentMemorySupport());
    this.evaluations = evaluations;
  }

  public void onPhreak(ActivationsManager agenda, RuleExecutor executor, PathMemory path) {
    super.evaluateNetwork(agenda, executor, path);
  }

  /** Hooks a RuleUnitExecutorImpl whose constructor has ended. */
  public void installIn(ReteEvaluator unit) {
    Fields.setter(unit.getClass(), "ruleNetworkEvaluator").accept(unit, this);
  }

  /** Drools calls this overload only when it removes a rule. See LazyPhreakBuilder. */
  @Override
  public void evaluateNetwork(RuleExecutor executor, PathMemory path) {
    evaluations.evaluateWhole(path);
    evaluations.remove(path);
  }

  /** Drools calls this for an event in a pattern of a plain type, and when it removes a rule. */
  @Override
  public void forceFlushLeftTuple(PathMemory path, SegmentMemory segment, TupleSets tuples) {
    PathEndNode end = path.getPathEndNode();
    if (!evaluations.owns(end)) {
      evaluations.beforeFlush(path);
      super.forceFlushLeftTuple(path, segment, tuples);
    } else if (evaluations.isLeaving(end)) {
      tuples.clear();
    } else {
      segment.getStagedLeftTuples().addAll(tuples);
      if (end instanceof TerminalNode) {
        evaluations.evaluateWhole(path);
      }
    }
  }

  @Override
  public boolean flushLeftTupleIfNecessary(
      SegmentMemory segment, TupleImpl tuple, boolean stream, short change) {
    PathMemory path = findPathToFlush(segment, tuple, stream);
    if (path != null
        && tuple != null
        && tuple.getStagedType() != Tuple.NONE
        && evaluations.owns(path.getPathEndNode())) {
      // Still staged for a nested group, which reads the first pattern elsewhere.
      return false;
    }
    return super.flushLeftTupleIfNecessary(segment, tuple, stream, change);
  }
}
