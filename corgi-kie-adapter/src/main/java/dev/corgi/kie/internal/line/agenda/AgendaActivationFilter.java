package dev.corgi.kie.internal.line.agenda;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.Listeners;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.line.staging.Cause;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.RuleTerminalNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.MatchCancelledCause;

/** No-loop and lock-on-active, as they stood at one evaluation. See PhreakRuleTerminalNode. */
public final class AgendaActivationFilter implements ActivationFilter {
  private final TerminalNode end;
  private final Translation translation;
  private final @Nullable RuleRun run;
  private final long recency;
  private final long lockedAfter;
  private final long clearedUpTo;
  private final @Nullable PropagationContext activator;

  /**
   * Creates the veto of a path.
   *
   * @param run the run whose listeners hear of locked matches, or null if none is to
   */
  public AgendaActivationFilter(
      TerminalNode end,
      Translation translation,
      InternalAgendaGroup group,
      ReteEvaluator session,
      @Nullable RuleRun run) {
    this.end = end;
    this.translation = translation;
    this.run = run;
    boolean locks = end.getRule().isLockOnActive();
    recency = locks ? session.getFactHandleFactory().getRecency() : 0;
    lockedAfter = locks && group.isActive() ? group.getActivatedForRecency() : Long.MAX_VALUE;
    clearedUpTo = locks ? group.getClearedForRecency() : -1;
    activator = group.getAutoFocusActivator();
  }

  /** Tells whether a rule's matches can be vetoed. */
  public static boolean applies(RuleImpl rule, ReteEvaluator session) {
    return !session.getRuleSessionConfiguration().isDirectFiring()
        && (rule.isNoLoop() || rule.isLockOnActive());
  }

  @Override
  public boolean rejects(Row match, boolean fresh) {
    Object cause = Cause.newestOf(match);
    if (cause == null) {
      return false;
    } else if (loops(cause, translation.terminalOf(match, end), fresh)) {
      return true;
    }
    boolean locked = isLocked(cause);
    if (locked && fresh && isWatched()) {
      announceLocked(requireNonNull(run), match, Cause.contextOf(cause));
    }
    return locked;
  }

  /** Another branch of the same rule blocks a new match, but not an updated one. */
  static boolean loops(Object cause, RuleTerminalNode terminal, boolean fresh) {
    return terminal.getRule().isNoLoop()
        && Cause.contextOf(cause).getTerminalNodeOrigin() instanceof RuleTerminalNode origin
        && (origin == terminal
            || (fresh
                && origin.getRule().equals(terminal.getRule())
                && origin.getConsequenceName().equals(terminal.getConsequenceName())));
  }

  private boolean isWatched() {
    return run != null && Listeners.watchMatches(run.agenda());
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
  private static void announceLocked(RuleRun run, Row match, PropagationContext context) {
    ReteEvaluator session = run.surroundings.host.session;
    RuleTerminalNodeLeftTuple tuple = run.activations.tupleOf(match);
    run.activations.enrol(tuple, run.executor().getRuleAgendaItem().getSalience(), context);
    session.getAgendaEventSupport().fireActivationCreated(tuple, session);
    session
        .getAgendaEventSupport()
        .fireActivationCancelled(tuple, session, MatchCancelledCause.FILTER);
  }
}
