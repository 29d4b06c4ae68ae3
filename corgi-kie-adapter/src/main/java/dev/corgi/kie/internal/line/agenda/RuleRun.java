package dev.corgi.kie.internal.line.agenda;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.search.Rank;
import dev.corgi.core.internal.store.Link;
import dev.corgi.kie.internal.line.drools.Listeners;
import dev.corgi.kie.internal.line.drools.LogicalSupport;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.line.staging.Cause;
import java.util.List;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.accessor.Salience;
import org.drools.core.common.ActivationGroupNode;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.PhreakRuleTerminalNode;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.Tuple;
import org.drools.util.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Hands the matches of a rule to Drools' agenda. A match gets a Drools tuple when it is about to
 * fire, or at once if something could see the difference. The two point to each other until it has
 * fired, and afterwards only if something needs the tuple. See PhreakRuleTerminalNode.
 */
public final class RuleRun extends Run {
  private final RuleImpl rule;
  private final ReteEvaluator session;

  /** Whether every match must exist before the first fires. */
  private final boolean needsAll;

  /** Whether a match joins its activation group depends on the moment at which it is made. */
  private final boolean grouped;

  private final boolean keepsFired;

  private final boolean vetoes;

  /** Whether its salience is fixed, it is in no activation group, and no tuple reads its row. */
  private final boolean plain;

  private final int fixedSalience;

  /**
   * The runs of the rule's conditional consequences, which put all their matches before its own.
   */
  private final List<RuleRun> branches;

  public final Supply supply;
  private @Nullable PullingExecutor executor;
  private @Nullable ActivationsManager agenda;
  private @Nullable RuleTerminalNodeLeftTuple lastTaken;

  public RuleRun(Surroundings surroundings, TerminalNode terminal, Translation translation) {
    super(surroundings, terminal, translation);
    rule = terminal.getRule();
    session = surroundings.host.session;
    grouped = !StringUtils.isEmpty(rule.getActivationGroup());
    keepsFired = keepsFired(rule, surroundings.plan);
    boolean direct = session.getRuleSessionConfiguration().isDirectFiring();
    vetoes = AgendaVeto.applies(rule, session);
    needsAll =
        direct || translation.isBranch() || rule.getSalience().isDynamic() || rule.isAllMatches();
    plain = !needsAll && !grouped && translation.layout().isPlain();
    fixedSalience = plain ? rule.getSalience().getValue() : 0;
    supply = new Supply(this, needsAll, grouped);
    branches =
        translation.branches().isEmpty()
            ? List.of()
            : translation.branches().stream()
                .map(branch -> new RuleRun(surroundings, terminal, branch))
                .toList();
  }

  /**
   * Tells whether a rule's fired matches are kept. New and updated matches differ to an activation
   * group, to no-loop in several branches, and in a tie of dynamic salience.
   */
  public static boolean keepsFired(RuleImpl rule, KieBasePlan plan) {
    return !StringUtils.isEmpty(rule.getActivationGroup())
        || rule.getSalience().isDynamic()
        || (rule.isNoLoop() && plan.branches(rule) > 1);
  }

  /** Lists the matches that exist as objects, those of conditional consequences included. */
  public List<Link> held() {
    List<Link> held = matcher.held();
    branches.forEach(branch -> held.addAll(branch.held()));
    return held;
  }

  /** Returns its executor, once it has been evaluated. */
  public PullingExecutor executor() {
    return requireNonNull(executor);
  }

  ActivationsManager agenda() {
    return requireNonNull(agenda);
  }

  @Override
  public void evaluate(RuleExecutor own) {
    if (executor == null) {
      bind((PullingExecutor) own);
      executor().run = this;
    }
    settle();
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).update();
    }
    update();
  }

  private void bind(PullingExecutor own) {
    executor = own;
    agenda = Network.agendaOf(own.getPathMemory(), session);
    branches.forEach(branch -> branch.bind(own));
  }

  private void update() {
    supply.beginSearch();
    boolean eager = isEager();
    if (eager && !matcher.isOnDemand() && matcher.mayHaveMore()) {
      // A listener has come since these were made.
      supply.pullMany();
    }
    try {
      takeChanges();
    } catch (Environment.Interruption e) {
      throw cut();
    }
    if (eager && matcher.isOnDemand() && !supply.lookAhead()) {
      throw cut();
    }
  }

  /** Has the rule evaluated again before anything fires, in its turn if it is eager. */
  private Halt.Cut cut() {
    Network.queue(executor().getPathMemory(), agenda());
    return new Halt.Cut();
  }

  @Override
  public boolean isEager() {
    return needsAll
        || grouped
        || !branches.isEmpty()
        || Listeners.watchMatches(agenda())
        || Listeners.watchFiredMatches(session);
  }

  /** The tuple of a match reads the results of a query, and its branch, from its first row. */
  @Override
  public boolean allowsComeback() {
    return translation.layout().isPlain() && !translation.isBranch() && branches.isEmpty();
  }

  @Override
  public boolean mingles() {
    return translation.isBranch();
  }

  @Override
  public @Nullable Veto veto() {
    return vetoes ? new AgendaVeto(terminal, translation, group(), session, this) : null;
  }

  @Override
  public @Nullable Score score() {
    return session.getRuleSessionConfiguration().isDirectFiring() ? null : translation.score();
  }

  @Override
  public boolean isInLine(Link match) {
    return !supply.isExposing()
        && ((RuleTerminalNodeLeftTuple) requireNonNull(match.memo())).getMemory() != null;
  }

  @Override
  public boolean awaitsMatches() {
    return rule.getAutoFocus() && !translation.isBranch() && !group().isActive();
  }

  @Override
  public void expect() {
    if (awaitsMatches()) {
      agenda().getAgendaGroupsManager().setFocus(group());
    }
  }

  InternalAgendaGroup group() {
    return executor().getRuleAgendaItem().getAgendaGroup();
  }

  @Override
  public void offer(Link match, boolean renewed) {
    activate(match, renewed, true);
  }

  void activate(Link match, boolean renewed, boolean announced) {
    RuleTerminalNodeLeftTuple known = (RuleTerminalNodeLeftTuple) match.memo();
    if (plain && known == null && !announced) {
      activateUnseen(match);
      return;
    }
    RuleTerminalNodeLeftTuple tuple = known != null ? known : tupleOf(match);
    // An updated match keeps the cause that its last node left on it. Activation groups read that.
    boolean seeks = renewed ? vetoes : Network.seeksNewestCause() || rule.isNoLoop();
    Object cause = announced && seeks ? Cause.newestOf(match) : match.cause();
    if (known != null
        && !vetoes
        && translation.nodes()[translation.layout().index()] instanceof ConditionalBranchNode) {
      cause = known.getPropagationContext();
    }
    PropagationContext context =
        cause != null ? Cause.contextOf(cause) : Surroundings.noCause(tuple);
    match.setCause(cause);
    Salience salience = rule.getSalience();
    Rank rank = match instanceof Held found ? found.rank() : null;
    boolean ranked = rank != null && rank.isKnown();
    int value =
        rank != null && ranked
            ? (int) rank.score()
            : salience.isDynamic() ? salience.getValue(tuple, rule, session) : salience.getValue();
    // A ranked match outranks all that Drools has, so it needs the newest number.
    if (known == null || ranked) {
      if (renewed && !ranked && salience.isDynamic() && rule.isNoLoop()) {
        // No-loop has kept it from getting a number, which shows in a tie.
        tuple.init(0, value, context, executor().getRuleAgendaItem(), group());
      } else {
        enrol(tuple, value, context);
      }
      match.setMemo(tuple);
      tuple.setContextObject(match);
    } else {
      tuple.update(value, context);
    }
    try {
      if (announced) {
        agenda().getAgendaEventSupport().fireActivationCreated(tuple, session);
      }
    } finally {
      executor().addActiveTuple(tuple);
      if (grouped && (!renewed || Network.regroupsUpdates())) {
        agenda().addItemToActivationGroup(tuple);
      }
    }

    if (renewed && announced) {
      session.getRuleEventSupport().onUpdateMatch(tuple);
    }
  }

  /** Activates a match of a plain rule, of which no listener is to hear. */
  private void activateUnseen(Link match) {
    RuleTerminalNodeLeftTuple tuple = (RuleTerminalNodeLeftTuple) chain.end(match);
    Object cause = match.cause();
    enrol(
        tuple, fixedSalience, cause != null ? Cause.contextOf(cause) : Surroundings.noCause(tuple));
    match.setMemo(tuple);
    tuple.setContextObject(match);
    executor().addActiveTuple(tuple);
  }

  RuleTerminalNodeLeftTuple tupleOf(Row match) {
    return (RuleTerminalNodeLeftTuple)
        chain.end(translation.layout().view(match), translation.terminalOf(match, terminal));
  }

  void enrol(RuleTerminalNodeLeftTuple tuple, int salience, PropagationContext context) {
    RuleAgendaItem item = executor().getRuleAgendaItem();
    agenda().createAgendaItem(tuple, salience, context, item, item.getAgendaGroup());
  }

  @Override
  public boolean isWaiting(Link match) {
    return ((RuleTerminalNodeLeftTuple) requireNonNull(match.memo())).isQueued();
  }

  @Override
  public void moved(Link match) {
    ((LeftTuple) requireNonNull(match.memo())).setContextObject(match);
    super.moved(match);
  }

  /** Takes note that a match has left the executor's list, to fire or to be dropped. */
  void taken(RuleTerminalNodeLeftTuple tuple) {
    if (tuple != lastTaken) {
      settle();
      lastTaken = tuple;
    }
  }

  private Matcher matcherOf(RuleTerminalNodeLeftTuple tuple) {
    for (int i = 0; i < branches.size(); i++) {
      if (branches.get(i).translation.nodes().length == tuple.getIndex() + 2
          && Tuples.sinkOf(tuple) != terminal) {
        return branches.get(i).matcher;
      }
    }
    return matcher;
  }

  /** Forgets the tuple that was taken last, unless its consequence gave a reason to keep it. */
  public void settle() {
    RuleTerminalNodeLeftTuple tuple = lastTaken;
    if (tuple != null && !executor().isFiring(tuple)) {
      lastTaken = null;
      if (!isNeeded(tuple) && tuple.getContextObject() instanceof Link match) {
        matcherOf(tuple).release(match);
        tuple.setContextObject(null);
      }
    }
  }

  private boolean isNeeded(RuleTerminalNodeLeftTuple fired) {
    return keepsFired
        || fired.isQueued()
        || LogicalSupport.justifies(fired)
        || fired.getCallback() != null
        || Listeners.watchFiredMatches(session);
  }

  /**
   * Settles the last tuple and activates the next match in one step, if a search has it at hand.
   */
  boolean moveOn() {
    RuleTerminalNodeLeftTuple last = lastTaken;
    if (last == null
        || !(last.getContextObject() instanceof Held match)
        || !plain
        || executor().isFiring(last)
        || executor().pending() > 0
        || isNeeded(last)
        || (matcher.isOnDemand() && isEager())
        || !matcher.moveOn(match)) {
      return false;
    }
    lastTaken = null;
    last.setContextObject(null);
    activateUnseen(match);
    return true;
  }

  /** Drops the matches that Drools has not seen, when it has cancelled those that it has. */
  void skipUnseen(boolean renewable) {
    if (!executor().cancelling) {
      matcher.skip(renewable);
    }
  }

  @Override
  public void withdraw(Link match) {
    RuleTerminalNodeLeftTuple tuple = (RuleTerminalNodeLeftTuple) match.memo();
    if (tuple == null) {
      if (!Listeners.watchFiredMatches(session) && !rule.hasNamedConsequences()) {
        return;
      }
      tuple = tupleOf(match);
      enrol(tuple, 0, Surroundings.noCause(tuple));
    }
    PullingExecutor own = executor();
    own.cancelling = true;

    tuple.setContextObject(null);
    tuple.setStagedType(Tuple.DELETE);
    if (isLeftBehind(tuple.getActivationGroupNode())) {
      tuple.setActivationGroupNode(null);
    }
    try {
      if (translation.isBranch() && tuple.getMemory() != null) {
        // PhreakBranchNode does this first, so that listeners hear of no cancellation.
        own.removeActiveTuple(tuple);
      }
      PhreakRuleTerminalNode.doLeftDelete(agenda(), own, tuple);
    } finally {
      // If a listener throws, the match must not fire all the same.
      if (tuple.getMemory() != null) {
        own.removeActiveTuple(tuple);
      }
      own.cancelling = false;
      tuple.clearStaged();
    }
  }

  /**
   * DefaultAgenda.clear empties an activation group and leaves its nodes as they are. Removing one
   * that was first or last would then throw.
   */
  private static boolean isLeftBehind(@Nullable ActivationGroupNode node) {
    return node != null
        && ((node.getPrevious() == null && node.getActivationGroup().getList().getFirst() != node)
            || (node.getNext() == null && node.getActivationGroup().getList().getLast() != node));
  }

  @Override
  public void leaveExecutor() {
    if (executor != null) {
      executor.run = null;
    }
  }

  @Override
  public void abandon() {
    branches.forEach(Run::abandon);
    super.abandon();
  }

  @Override
  public void close() {
    branches.forEach(RuleRun::close);
    if (executor != null) {
      settle();
      if (isEager()) {
        supply.pullMany();
      }
      matcher.withdrawAll();
    }
    matcher.close();
  }
}
