package dev.corgi.kie.internal;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.match.Activation;
import dev.corgi.core.internal.match.Matcher;
import java.util.List;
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
  final NewestCause causes;

  private final RuleImpl rule;

  /** In an activation group, new and updated matches differ, so those that fired are kept. */
  private final boolean grouped;

  /** They differ as well to no-loop in a rule with several branches. */
  private final boolean keepsFired;

  private final PullingExecutor executor;
  private final ActivationsManager agenda;
  private final boolean vetoes;

  /** How many matches of a batch must exist before the first fires, whoever listens. */
  private final int lookahead;

  /**
   * The runs of the rule's conditional consequences, which put all their matches before its own.
   */
  private final List<RuleRun> branches;

  private @Nullable RuleTerminalNodeLeftTuple lastTaken;
  private boolean stalled;
  private boolean owesLookahead;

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
    causes = new NewestCause(chain.hasHandle);
    boolean direct = engine.host.session.getRuleSessionConfiguration().isDirectFiring();
    vetoes = !direct && (rule.isNoLoop() || rule.isLockOnActive());
    lookahead = direct ? Integer.MAX_VALUE : ownLookahead();
    branches =
        translation.branches().isEmpty()
            ? List.of()
            : translation.branches().stream()
                .map(branch -> new RuleRun(engine, terminal, branch, executor))
                .toList();
  }

  /** Lists the matches that exist as objects, those of conditional consequences included. */
  List<Activation> held() {
    List<Activation> held = matcher.held();
    branches.forEach(branch -> held.addAll(branch.held()));
    return held;
  }

  PullingExecutor executor() {
    return executor;
  }

  @Override
  void evaluate(ActivationsManager ignored, RuleExecutor same) {
    settle();
    executor.run = this;
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).update();
    }
    update();
  }

  private void update() {
    engine.halt.beginSearch(translation.backtracks());
    stalled = false;
    boolean behind = matcher.mayHaveMore();
    boolean changed;
    try {
      changed = takeBatch(vetoes ? new AgendaVeto(this, agenda) : null);
    } finally {
      withdrawCancelled();
    }
    if (matcher.isSuspended()) {
      throw cut();
    }
    if (!changed && !owesLookahead) {
      return;
    }
    InternalAgendaGroup group = executor.getRuleAgendaItem().getAgendaGroup();
    if (changed
        && rule.getAutoFocus()
        && !translation.isBranch()
        && !group.isActive()
        && matcher.lastBatchHasMatch()) {
      agenda.getAgendaGroupsManager().setFocus(group);
    }
    int ahead = lookahead();
    pull(behind && ahead < Integer.MAX_VALUE ? ahead - executor.pending() : ahead);
    owesLookahead = stalled;
    if (stalled) {
      throw cut();
    }
  }

  /** Has the rule evaluated again before anything fires, in its turn if it is eager. */
  private Halt.Cut cut() {
    executor.getPathMemory().queueRuleAgendaItem();
    return new Halt.Cut();
  }

  /** Returns how many matches of a batch must exist before the first fires; 0 for none. */
  private int lookahead() {
    return lookahead == 0 && Listeners.watchMatches(agenda)
        ? engine.options.lookahead()
        : lookahead;
  }

  private int ownLookahead() {
    // Beyond the look-ahead, a live condition could not tell a match that was pending before a
    // change from one that the change made, and only the latter is vetoed.
    if ((vetoes && translation.live())
        || translation.isBranch()
        || rule.getSalience().isDynamic()
        || rule.isAllMatches()) {
      return Integer.MAX_VALUE;
    }
    if (grouped) {
      // Whether a match joins its activation group depends on the moment at which it is made.
      return Math.max(engine.options.lookahead(), Options.DEFAULT_LOOKAHEAD);
    }
    return translation.live() ? engine.options.lookahead() : 0;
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
      engine.halt.beginSearch(translation.backtracks());
      Activation match = matcher.next();
      stalled = match == null && matcher.mayHaveMore();
      if (match == null) {
        return;
      }
      activate(match);
    }
  }

  /** Tells whether a halt of this firing has kept the search from its next match. */
  boolean isStalled() {
    return stalled && matcher.mayHaveMore() && engine.halt.interrupts();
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
    Object cause = !again || vetoes ? causes.of(match) : Cause.ofLastNode(match, chain.nodes);
    if (cause != null) {
      return Cause.contextOf(cause);
    }
    return again ? tuple.getPropagationContext() : engine.noCause(tuple);
  }

  /** Takes note that a match has left the executor's list, to fire or to be dropped. */
  void taken(RuleTerminalNodeLeftTuple tuple) {
    settle();
    if (tuple.getContextObject() instanceof Activation match) {
      matcherOf(tuple).taken(match);
      lastTaken = tuple;
    }
  }

  private Matcher matcherOf(RuleTerminalNodeLeftTuple tuple) {
    for (int i = 0; i < branches.size(); i++) {
      if (branches.get(i).chain.hasHandle.length == tuple.getIndex() + 1
          && tuple.getSink() != terminal) {
        return branches.get(i).matcher;
      }
    }
    return matcher;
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
        matcherOf(tuple).release(match);
        tuple.setContextObject(null);
      }
    }
  }

  /** Drops the matches that Drools has not seen, when it has cancelled those that it has. */
  void skipUnseen() {
    if (!executor.cancelling) {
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
      executor.cancelling = true;
      tuple.setContextObject(null);
      tuple.setStagedType(Tuple.DELETE);
      try {
        if (translation.isBranch() && tuple.getMemory() != null) {
          // PhreakBranchNode does this first, so that listeners hear of no cancellation.
          executor.removeActiveTuple(tuple);
        }
        PhreakRuleTerminalNode.doLeftDelete(agenda, executor, tuple);
      } catch (RuntimeException e) {
        // A listener threw. The match must not fire all the same, and the others must go too.
        failure = failure != null ? failure : e;
        if (tuple.getMemory() != null) {
          executor.removeActiveTuple(tuple);
        }
      } finally {
        executor.cancelling = false;
        tuple.clearStaged();
      }
    }
    if (failure != null) {
      throw failure;
    }
  }

  /** Lets go of all state, and leaves Drools' matches as they are. */
  @Override
  void abandon() {
    branches.forEach(Run::abandon);
    super.abandon();
  }

  @Override
  void close() {
    settle();
    branches.forEach(RuleRun::close);
    matcher.close();
    withdrawCancelled();
  }
}
