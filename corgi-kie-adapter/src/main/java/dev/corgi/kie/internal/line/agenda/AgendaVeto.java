package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.kie.internal.line.drools.Listeners;
import dev.corgi.kie.internal.line.staging.Cause;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.MatchCancelledCause;

/** No-loop and lock-on-active, as they stood at one evaluation. See PhreakRuleTerminalNode. */
final class AgendaVeto implements Veto {
  private final RuleRun run;
  private final long recency;
  private final long lockedAfter;
  private final long clearedUpTo;
  private final @Nullable PropagationContext activator;

  AgendaVeto(RuleRun run) {
    this.run = run;
    InternalAgendaGroup group = run.group();
    boolean locks = run.terminal.getRule().isLockOnActive();
    recency = locks ? run.surroundings.host.session.getFactHandleFactory().getRecency() : 0;
    lockedAfter = locks && group.isActive() ? group.getActivatedForRecency() : Long.MAX_VALUE;
    clearedUpTo = locks ? group.getClearedForRecency() : -1;
    activator = group.getAutoFocusActivator();
  }

  @Override
  public boolean rejects(Row match, boolean fresh) {
    Object cause = Cause.newestOf(match);
    if (cause == null) {
      return false;
    } else if (loops(cause, run.terminalOf(match), fresh)) {
      return true;
    }
    boolean locked = isLocked(cause);
    if (locked && fresh && Listeners.watchMatches(run.agenda())) {
      announceLocked(match, Cause.contextOf(cause));
    }
    return locked;
  }

  /** Another branch of the same rule blocks a new match, but not an updated one. */
  private static boolean loops(Object cause, RuleTerminalNode terminal, boolean fresh) {
    return terminal.getRule().isNoLoop()
        && Cause.contextOf(cause).getTerminalNodeOrigin() instanceof RuleTerminalNode origin
        && (origin == terminal
            || (fresh
                && origin.getRule().equals(terminal.getRule())
                && origin.getConsequenceName().equals(terminal.getConsequenceName())));
  }

  @Override
  public boolean rejectsAll(@Nullable Object cause) {
    return cause != null
        && !run.translation.isBranch()
        && (loops(cause, (RuleTerminalNode) run.terminal, false)
            || (isLocked(cause) && !Listeners.watchMatches(run.agenda())));
  }

  private boolean isLocked(Object cause) {
    if (lockedAfter == Long.MAX_VALUE && clearedUpTo < 0) {
      return false;
    }
    PropagationContext context = Cause.contextOf(cause);
    long changed = Cause.recencyAt(cause, recency);
    return context.getType() != PropagationContext.Type.RULE_ADDITION
        && ((changed > lockedAfter && context != activator) || changed <= clearedUpTo);
  }

  /** Listeners see a locked match come and go. */
  private void announceLocked(Row match, PropagationContext context) {
    ReteEvaluator session = run.surroundings.host.session;
    RuleTerminalNodeLeftTuple tuple = run.tupleOf(match);
    run.enrol(tuple, run.executor().getRuleAgendaItem().getSalience(), context);
    session.getAgendaEventSupport().fireActivationCreated(tuple, session);
    session
        .getAgendaEventSupport()
        .fireActivationCancelled(tuple, session, MatchCancelledCause.FILTER);
  }
}
