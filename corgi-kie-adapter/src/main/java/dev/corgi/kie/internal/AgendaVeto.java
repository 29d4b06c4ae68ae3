package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.Activation;
import dev.corgi.core.internal.match.Veto;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.MatchCancelledCause;

/** No-loop and lock-on-active, as they stood at one evaluation. See PhreakRuleTerminalNode. */
final class AgendaVeto implements Veto {
  private final RuleRun run;
  private final ActivationsManager agenda;
  private final long recency;
  private final long lockedAfter;
  private final long clearedUpTo;
  private final @Nullable PropagationContext activator;

  AgendaVeto(RuleRun run, ActivationsManager agenda) {
    this.run = run;
    this.agenda = agenda;
    InternalAgendaGroup group = run.executor().getRuleAgendaItem().getAgendaGroup();
    boolean locks = run.terminal.getRule().isLockOnActive();
    recency = locks ? run.engine.host.session.getFactHandleFactory().getRecency() : 0;
    lockedAfter = locks && group.isActive() ? group.getActivatedForRecency() : Long.MAX_VALUE;
    clearedUpTo = locks ? group.getClearedForRecency() : -1;
    activator = group.getAutoFocusActivator();
  }

  @Override
  public boolean rejects(Activation match) {
    Object cause = run.causes.of(match);
    if (cause == null) {
      return false;
    }
    RuleTerminalNode terminal = run.chain.terminalOf(match.entries());
    // Another branch of the same rule blocks a new match, but not an updated one.
    if (terminal.getRule().isNoLoop()
        && Cause.contextOf(cause).getTerminalNodeOrigin() instanceof RuleTerminalNode origin
        && (origin == terminal
            || (match.attachment() == null
                && origin.getRule().equals(terminal.getRule())
                && origin.getConsequenceName().equals(terminal.getConsequenceName())))) {
      return true;
    }
    boolean locked = isLocked(cause);
    if (locked && match.hasNewMember() && Listeners.watchMatches(agenda)) {
      announceLocked(match, Cause.contextOf(cause));
    }
    return locked;
  }

  @Override
  public boolean rejectsAllCausedBy(@Nullable Object cause) {
    return cause != null
        && ((run.terminal.getRule().isNoLoop()
                && Cause.contextOf(cause).getTerminalNodeOrigin() == run.terminal)
            || (isLocked(cause) && !Listeners.watchMatches(agenda)));
  }

  private boolean isLocked(Object cause) {
    PropagationContext context = Cause.contextOf(cause);
    long changed = Cause.recencyAt(cause, recency);
    return context.getType() != PropagationContext.Type.RULE_ADDITION
        && ((changed > lockedAfter && context != activator) || changed <= clearedUpTo);
  }

  /** Listeners see a locked match come and go. */
  private void announceLocked(Activation match, PropagationContext context) {
    ReteEvaluator session = run.engine.host.session;
    RuleAgendaItem item = run.executor().getRuleAgendaItem();
    RuleTerminalNodeLeftTuple tuple = (RuleTerminalNodeLeftTuple) run.chain.end(match.entries());
    agenda.createAgendaItem(tuple, item.getSalience(), context, item, item.getAgendaGroup());
    session.getAgendaEventSupport().fireActivationCreated(tuple, session);
    session
        .getAgendaEventSupport()
        .fireActivationCancelled(tuple, session, MatchCancelledCause.FILTER);
  }
}
