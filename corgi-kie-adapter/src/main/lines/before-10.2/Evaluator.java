package dev.corgi.kie.internal.line.own;

import dev.corgi.kie.internal.seam.Fields;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.phreak.RuleNetworkEvaluator;
import org.drools.core.reteoo.PathMemory;

/**
 * Phreak's evaluator for one session. RuleNetworkEvaluator is static here, so what Drools evaluates
 * out of turn is caught by {@link WatchedPath}.
 */
public final class Evaluator {
  private final Evaluations evaluations;

  public Evaluator(ReteEvaluator session, Evaluations evaluations) {
    this.evaluations = evaluations;
  }

  public void onPhreak(ActivationsManager agenda, RuleExecutor executor, PathMemory path) {
    RuleNetworkEvaluator.INSTANCE.evaluateNetwork(path, executor, agenda);
  }

  /** Hooks a RuleUnitExecutorImpl whose constructor has ended. */
  public void installIn(ReteEvaluator unit) {
    Fields.setter(unit.getClass(), "nodeMemories")
        .accept(unit, new BaseMemories(unit.getNodeMemories(), unit, () -> evaluations));
  }
}
