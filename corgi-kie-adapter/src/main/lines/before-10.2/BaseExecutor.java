package dev.corgi.kie.internal.line.own;

import org.drools.core.common.ActivationsManager;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.PathMemory;
import org.kie.api.runtime.rule.AgendaFilter;

/**
 * A RuleExecutor whose every firing and evaluation passes through methods that take the session, as
 * in 10.2. Drools' own methods lead to those, and those to what Drools' own would have done.
 */
public abstract class BaseExecutor extends MatchList {
  private final ReteEvaluator own;

  protected BaseExecutor(
      PathMemory path, RuleAgendaItem item, boolean declarative, ReteEvaluator session) {
    super(path, item, declarative);
    own = session;
  }

  public int evaluateNetworkAndFire(
      ReteEvaluator session, ActivationsManager agenda, AgendaFilter filter, int count, int limit) {
    if (session.getRuleSessionConfiguration().isDirectFiring()) {
      return super.evaluateNetworkAndFire(agenda, filter, count, limit);
    }
    evaluateNetworkIfDirty(session, agenda);
    return fire(session, agenda, filter, count, limit);
  }

  public int fire(
      ReteEvaluator session, ActivationsManager agenda, AgendaFilter filter, int count, int limit) {
    return super.fire(agenda, filter, count, limit);
  }

  public void evaluateNetwork(ReteEvaluator session, ActivationsManager agenda) {
    super.evaluateNetwork(agenda);
  }

  public void evaluateNetworkIfDirty(ReteEvaluator session, ActivationsManager agenda) {
    super.evaluateNetworkIfDirty(agenda);
  }

  public void removeRuleAgendaItemWhenEmpty() {
    super.removeRuleAgendaItemWhenEmpty(own);
  }

  @Override
  public final int evaluateNetworkAndFire(
      ActivationsManager agenda, AgendaFilter filter, int count, int limit) {
    return evaluateNetworkAndFire(own, agenda, filter, count, limit);
  }

  @Override
  public final int evaluateNetworkAndFire(
      ReteEvaluator session, AgendaFilter filter, int count, int limit) {
    ActivationsManager agenda = Network.agendaOf(getPathMemory(), session);
    evaluateNetworkIfDirty(session, agenda);
    return fire(session, agenda, filter, count, limit);
  }

  @Override
  public final void fire(ActivationsManager agenda) {
    fire(own, agenda, null, 0, Integer.MAX_VALUE);
  }

  @Override
  public final int fire(ActivationsManager agenda, AgendaFilter filter, int count, int limit) {
    return fire(own, agenda, filter, count, limit);
  }

  @Override
  public final void evaluateNetwork(ActivationsManager agenda) {
    evaluateNetwork(own, agenda);
  }

  @Override
  public final void evaluateNetworkIfDirty(ActivationsManager agenda) {
    evaluateNetworkIfDirty(own, agenda);
  }

  @Override
  public final void removeRuleAgendaItemWhenEmpty(ReteEvaluator session) {
    removeRuleAgendaItemWhenEmpty();
  }
}
