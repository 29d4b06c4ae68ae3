package dev.corgi.kie.internal.line.own;

import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.PathMemory;

/**
 * A RuleExecutor whose every firing and evaluation passes through methods that take the session.
 */
public abstract class BaseExecutor extends MatchList {
  protected BaseExecutor(
      PathMemory path, RuleAgendaItem item, boolean declarative, ReteEvaluator session) {
    super(path, item, declarative);
  }
}
