package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.Activation;
import dev.corgi.core.internal.match.Veto;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.MatchCancelledCause;

/** No-loop and lock-on-active, as they stood at one evaluation. See PhreakRuleTerminalNode. */
final class AgendaVeto implements Veto {
  private final TerminalNode terminal;
  private final boolean[] hasHandle;
  private final SessionEngine engine;
  private final long lockedAfter;
  private final long clearedUpTo;
  private final @Nullable PropagationContext activator;

  private AgendaVeto(
      TerminalNode terminal, InternalAgendaGroup group, boolean[] hasHandle, SessionEngine engine) {
    this.terminal = terminal;
    this.hasHandle = hasHandle;
    this.engine = engine;
    boolean locks = terminal.getRule().isLockOnActive();
    lockedAfter = locks && group.isActive() ? group.getActivatedForRecency() : Long.MAX_VALUE;
    clearedUpTo = locks ? group.getClearedForRecency() : -1;
    activator = group.getAutoFocusActivator();
  }

  static @Nullable Veto of(
      TerminalNode terminal, InternalAgendaGroup group, boolean[] hasHandle, SessionEngine engine) {
    RuleImpl rule = terminal.getRule();
    boolean applies =
        (rule.isNoLoop() || rule.isLockOnActive())
            && !engine.host.session.getRuleSessionConfiguration().isDirectFiring();
    return applies ? new AgendaVeto(terminal, group, hasHandle, engine) : null;
  }

  @Override
  public boolean rejects(Activation match) {
    Object cause = Cause.newest(match, hasHandle);
    if (cause == null) {
      return false;
    }
    TerminalNode origin = Cause.contextOf(cause).getTerminalNodeOrigin();
    // Another branch of the same rule blocks a new match, but not an updated one.
    if (terminal.getRule().isNoLoop()
        && origin != null
        && (origin == terminal
            || (origin.getRule().equals(terminal.getRule()) && match.attachment() == null))) {
      return true;
    }
    boolean locked = isLocked(cause);
    if (locked && match.hasNewMember() && Listeners.watchMatches(engine.host.session)) {
      announceLocked(match, Cause.contextOf(cause));
    }
    return locked;
  }

  @Override
  public boolean rejectsAllCausedBy(@Nullable Object cause) {
    return cause != null
        && ((terminal.getRule().isNoLoop()
                && Cause.contextOf(cause).getTerminalNodeOrigin() == terminal)
            || (isLocked(cause) && !Listeners.watchMatches(engine.host.session)));
  }

  private boolean isLocked(Object cause) {
    PropagationContext context = Cause.contextOf(cause);
    long recency = Cause.recencyOf(cause);
    return context.getType() != PropagationContext.Type.RULE_ADDITION
        && ((recency > lockedAfter && context != activator) || recency <= clearedUpTo);
  }

  /** Listeners see a locked match come and go. */
  private void announceLocked(Activation match, PropagationContext context) {
    ReteEvaluator session = engine.host.session;
    RuleAgendaItem item = session.getNodeMemory(terminal).getRuleAgendaItem();
    RuleTerminalNodeLeftTuple tuple =
        (RuleTerminalNodeLeftTuple) new TupleChain(Nodes.pathTo(terminal)).end(match.entries());
    session
        .getActivationsManager()
        .createAgendaItem(tuple, item.getSalience(), context, item, item.getAgendaGroup());
    session.getAgendaEventSupport().fireActivationCreated(tuple, session);
    session
        .getAgendaEventSupport()
        .fireActivationCancelled(tuple, session, MatchCancelledCause.FILTER);
  }
}
