package dev.corgi.kie.internal;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.match.Activation;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.accessor.Salience;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.PhreakRuleTerminalNode;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.Tuple;
import org.drools.core.reteoo.TupleImpl;
import org.drools.util.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Hands the matches of a rule to Drools' agenda. A Drools match and the matcher's activation point
 * to each other while the match is pending, and afterwards only if something needs it to be kept.
 */
final class RuleRun extends Run {
  private final RuleImpl rule;

  /** In an activation group, new and updated matches differ, so those that fired are kept. */
  private final boolean grouped;

  /** They differ as well to no-loop in a rule with several branches. */
  private final boolean keepsFired;

  private final PullingExecutor executor;
  private final ActivationsManager agenda;
  private @Nullable RuleTerminalNodeLeftTuple lastTaken;
  private boolean cancelling;
  private boolean stalled;

  RuleRun(
      SessionEngine engine,
      TerminalNode terminal,
      Translator.Translation translation,
      PullingExecutor executor) {
    super(engine, terminal, translation);
    rule = terminal.getRule();
    this.executor = executor;
    grouped = !StringUtils.isEmpty(rule.getActivationGroup());
    keepsFired = grouped || (rule.isNoLoop() && engine.branches(rule) > 1);
    agenda = executor.getPathMemory().getActualActivationsManager();
  }

  PullingExecutor executor() {
    return executor;
  }

  @Override
  void evaluate(ActivationsManager ignored, RuleExecutor same) {
    settle();
    executor.run = this;
    boolean behind = matcher.mayHaveMore();
    boolean changed;
    try {
      changed =
          takeBatch(
              AgendaVeto.of(
                  terminal,
                  executor.getRuleAgendaItem().getAgendaGroup(),
                  chain.hasHandle,
                  engine));
    } finally {
      withdrawCancelled();
    }
    if (!changed) {
      return;
    }
    InternalAgendaGroup group = executor.getRuleAgendaItem().getAgendaGroup();
    if (rule.getAutoFocus() && !group.isActive() && matcher.lastBatchHasMatch()) {
      agenda.getAgendaGroupsManager().setFocus(group);
    }
    int ahead = lookahead();
    pull(behind && ahead < Integer.MAX_VALUE ? ahead - executor.pending() : ahead);
  }

  /** Returns how many matches of a batch must exist before the first fires; 0 for none. */
  private int lookahead() {
    ReteEvaluator session = engine.host.session;
    // Beyond the look-ahead, a live condition could not tell a match that was pending before a
    // change from one that the change made, and only the latter is vetoed.
    boolean vetoesLive = translation.live() && (rule.isNoLoop() || rule.isLockOnActive());
    if (vetoesLive
        || rule.getSalience().isDynamic()
        || rule.isAllMatches()
        || session.getRuleSessionConfiguration().isDirectFiring()) {
      return Integer.MAX_VALUE;
    }
    if (grouped) {
      // Whether a match joins its activation group depends on the moment at which it is made.
      return Math.max(engine.options.lookahead(), Options.DEFAULT_LOOKAHEAD);
    }
    return translation.live() || Listeners.watchMatches(session) ? engine.options.lookahead() : 0;
  }

  /** Makes sure that the executor has a match if the rule has any. */
  void supply() {
    settle();
    if (executor.pending() == 0 && matcher.mayHaveMore()) {
      pull(Math.max(1, lookahead()));
    }
  }

  void pull(int count) {
    for (int i = 0; i < count; i++) {
      Activation match = matcher.next();
      stalled = match == null && matcher.mayHaveMore();
      if (match == null) {
        return;
      }
      activate(match);
    }
  }

  /**
   * Takes note that the rule is leaving the agenda, if halt has cut its search short. After a halt
   * DefaultAgenda.fireLoop goes on until the agenda is empty, so it would never return otherwise.
   */
  boolean park() {
    if (stalled && engine.interrupted) {
      engine.parked.add(executor.getPathMemory());
      return true;
    }
    return false;
  }

  private void activate(Activation match) {
    RuleAgendaItem item = executor.getRuleAgendaItem();
    RuleTerminalNodeLeftTuple known = (RuleTerminalNodeLeftTuple) match.attachment();
    RuleTerminalNodeLeftTuple tuple =
        known != null ? known : (RuleTerminalNodeLeftTuple) chain.end(match.entries());
    PropagationContext context = contextOf(match, tuple, known != null);
    ReteEvaluator session = engine.host.session;
    Salience salience = rule.getSalience();
    int value;
    try {
      value = salience.isDynamic() ? salience.getValue(tuple, rule, session) : salience.getValue();
    } catch (RuntimeException e) {
      matcher.taken(match);
      throw e;
    }
    if (known == null) {
      agenda.createAgendaItem(tuple, value, context, item, item.getAgendaGroup());
    } else {
      tuple.update(value, context);
    }
    match.attach(tuple);
    tuple.setContextObject(match);
    try {
      agenda.getAgendaEventSupport().fireActivationCreated(tuple, session);
    } finally {
      executor.addActiveTuple(tuple);
      agenda.addItemToActivationGroup(tuple);
    }
    if (known != null) {
      session.getRuleEventSupport().onUpdateMatch(tuple);
    }
  }

  /**
   * Returns the context that PhreakRuleTerminalNode would give a match, which activation groups
   * read.
   */
  private PropagationContext contextOf(Activation match, TupleImpl tuple, boolean again) {
    boolean newest = !again || rule.isNoLoop() || rule.isLockOnActive();
    Object cause =
        newest ? Cause.newest(match, chain.hasHandle) : Cause.ofLastNode(match, chain.nodes);
    if (cause != null) {
      return Cause.contextOf(cause);
    }
    return again ? tuple.getPropagationContext() : engine.noCause(tuple);
  }

  /** Takes note that a match has left the executor's list, to fire or to be dropped. */
  void taken(RuleTerminalNodeLeftTuple tuple) {
    settle();
    if (tuple.getContextObject() instanceof Activation match) {
      matcher.taken(match);
      lastTaken = tuple;
    }
  }

  /** Forgets the match that was taken last, unless its consequence gave a reason to keep it. */
  void settle() {
    RuleTerminalNodeLeftTuple tuple = lastTaken;
    if (tuple != null && !executor.isFiring(tuple)) {
      lastTaken = null;
      boolean needed =
          keepsFired
              || LogicalSupport.justifies(tuple)
              || tuple.getCallback() != null
              || Listeners.watchFiredMatches(engine.host.session);
      if (!needed && tuple.getContextObject() instanceof Activation match) {
        matcher.release(match);
        tuple.setContextObject(null);
      }
    }
  }

  /** Drops the matches that Drools has not seen, when it has cancelled those that it has. */
  void skipUnseen() {
    if (!cancelling) {
      matcher.skipPending();
    }
  }

  private void withdrawCancelled() {
    RuntimeException failure = null;
    for (Activation match = matcher.pollCancelled();
        match != null;
        match = matcher.pollCancelled()) {
      RuleTerminalNodeLeftTuple tuple =
          (RuleTerminalNodeLeftTuple) requireNonNull(match.attachment());
      cancelling = true;
      tuple.setContextObject(null);
      tuple.setStagedType(Tuple.DELETE);
      try {
        PhreakRuleTerminalNode.doLeftDelete(agenda, executor, tuple);
      } catch (RuntimeException e) {
        // A listener threw. The match must not fire all the same, and the others must go too.
        failure = failure != null ? failure : e;
        if (tuple.getMemory() != null) {
          executor.removeActiveTuple(tuple);
        }
      } finally {
        cancelling = false;
        tuple.clearStaged();
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  @Override
  void close() {
    settle();
    matcher.close();
    withdrawCancelled();
  }
}
