package dev.corgi.kie.internal.line.agenda;

import dev.corgi.kie.internal.line.own.Agendas;
import dev.corgi.kie.internal.line.own.Evaluations;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/** The agenda of a rule unit, with executors that can pull matches. */
public final class UnitAgenda extends Agendas.OfUnit implements Evaluations.Owner {
  private final ReteEvaluator unit;
  private @Nullable Evaluations evaluations;

  public UnitAgenda(ReteEvaluator unit) {
    super(unit);
    this.unit = unit;
  }

  public void setEvaluations(Evaluations own) {
    evaluations = own;
  }

  @Override
  public @Nullable Evaluations evaluations() {
    return evaluations;
  }

  @Override
  public RuleAgendaItem createRuleAgendaItem(int salience, PathMemory path, TerminalNode terminal) {
    RuleAgendaItem stock = super.createRuleAgendaItem(salience, path, terminal);
    return PullingExecutor.item(
        salience, path, terminal, stock.getAgendaGroup(), false, unit, this);
  }
}
