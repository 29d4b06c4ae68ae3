package dev.corgi.kie.internal.line.shadow;

import dev.corgi.kie.internal.line.own.Agendas;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.settings.Options;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.rule.consequence.InternalMatch;

/** The agenda of a rule unit on Phreak, with a {@link Shadow}. */
public final class ShadowUnitAgenda extends Agendas.OfUnit {
  private final Shadow shadow;

  public ShadowUnitAgenda(ReteEvaluator unit, KieBasePlan plan, Options options) {
    super(unit);
    shadow = new Shadow(unit, plan, options);
  }

  @Override
  public RuleAgendaItem createRuleAgendaItem(int salience, PathMemory path, TerminalNode end) {
    return ShadowExecutor.item(
        super.createRuleAgendaItem(salience, path, end), path, false, shadow.session, () -> shadow);
  }

  @Override
  public void cancelActivation(InternalMatch match) {
    shadow.withdrawn(match);
    super.cancelActivation(match);
  }
}
