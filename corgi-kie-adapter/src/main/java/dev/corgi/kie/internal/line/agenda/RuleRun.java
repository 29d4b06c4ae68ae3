package dev.corgi.kie.internal.line.agenda;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.match.Matcher;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.drools.Listeners;
import dev.corgi.kie.internal.line.drools.LogicalSupport;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.plan.Translation;
import java.util.Arrays;
import java.util.List;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.jspecify.annotations.Nullable;

/**
 * Hands the matches of a rule to Drools' agenda. A match gets a Drools tuple when it is about to
 * fire, or at once if something could see the difference. The two point to each other until it has
 * fired, and afterwards only if something needs the tuple.
 */
public final class RuleRun extends Run {
  private final RuleImpl rule;
  private final ReteEvaluator session;

  /** Whether every match must exist before the first fires. */
  private final boolean needsAll;

  /** Whether a match joins its activation group depends on the moment at which it is made. */
  private final boolean grouped;

  /**
   * Whether a rule in such a group shares its last {@code not}, and so the causes of its matches.
   */
  private final boolean lendsCauses;

  private final boolean keepsTuples;

  /** Whether a fired match is kept. Its number is all that is needed of its tuple. */
  private final boolean keepsNumber;

  private final boolean vetoes;

  /** Whether the rule's own changes give the matches that wait a new salience. */
  private final boolean rescores;

  /**
   * The runs of the rule's conditional consequences, which put all their matches before its own.
   */
  private final List<RuleRun> branches;

  public final Supply supply;
  final Activations activations;
  private @Nullable PullingExecutor executor;
  private @Nullable ActivationsManager agenda;
  private @Nullable RuleTerminalNodeLeftTuple lastTaken;

  public RuleRun(Surroundings surroundings, TerminalNode terminal, Translation translation) {
    super(surroundings, terminal, translation);
    rule = terminal.getRule();
    session = surroundings.host.session;
    grouped = Nodes.hasActivationGroup(rule);
    lendsCauses =
        terminal.getLeftTupleSource() instanceof NotNode last
            && last.getAssociatedTerminalsSize() > 1
            && Arrays.stream(last.getAssociatedRules()).anyMatch(Nodes::hasActivationGroup);
    keepsNumber = rule.getSalience().isDynamic() || surroundings.plan.tellsNewFromUpdated(rule);
    keepsTuples = keepsNumber && (translation.isBranch() || !translation.branches().isEmpty());
    boolean direct = session.getRuleSessionConfiguration().isDirectFiring();
    vetoes = AgendaActivationFilter.applies(rule, session);
    rescores = vetoes && rule.isNoLoop() && rule.getSalience().isDynamic();
    needsAll =
        direct || translation.isBranch() || rule.getSalience().isDynamic() || rule.isAllMatches();
    activations = new Activations(this, needsAll, grouped, vetoes);
    supply = new Supply(this);
    branches =
        translation.branches().isEmpty()
            ? List.of()
            : translation.branches().stream()
                .map(branch -> new RuleRun(surroundings, terminal, branch))
                .toList();
  }

  /** Lists the matches that exist as objects, those of conditional consequences included. */
  public List<StagedTuple> held() {
    List<StagedTuple> held = matches.list();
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
      if (rescores) {
        executor().ranks = new SalienceQueue(executor());
      }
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
    for (int i = 0; i < branches.size(); i++) {
      branches.get(i).bind(own);
    }
  }

  private void update() {
    supply.beginSearch();
    surroundings.setWatched(isWatched());
    try {
      takeChanges();
    } catch (Environment.Interruption e) {
      throw cut();
    }
    if (supply.isRanked()) {
      // Its best match decides when its turn comes.
      supply.ensureNext();
      if (supply.isStalled()) {
        throw cut();
      }
    }
  }

  /** Makes the matches that Phreak would have by now, for a listener that has just come. */
  @Override
  void catchUp() {
    if (executor != null && !needsAll) {
      supply.pullAll();
      if (matches.lazy() != null) {
        // The batch was cleared, and Phreak cancels such a match once more when it ends.
        matcher.store();
      }
      matches.takeCleared(activations::markCleared);
    }
  }

  @Override
  public boolean isEager() {
    return needsAll || isObserved();
  }

  /** Tells whether anything but its salience could see when a match is made. */
  private boolean isObserved() {
    return grouped || lendsCauses || !branches.isEmpty() || isWatched();
  }

  private boolean isWatched() {
    return Listeners.watchMatches(agenda != null ? agenda : session.getActivationsManager())
        || Listeners.watchFiredMatches(session);
  }

  @Override
  public boolean needsFiredMatches() {
    return keepsNumber || rule.hasNamedConsequences() || Listeners.watchFiredMatches(session);
  }

  /** Where no-loop changes saliences in place, the shape of Drools' sorted tree decides. */
  @Override
  public @Nullable Score score() {
    boolean ranks =
        !rescores
            && !executor().dropped
            && !surroundings.halt.isDeferred()
            && !isObserved()
            && !session.getRuleSessionConfiguration().isDirectFiring()
            && !awaitsMatches();
    return ranks ? translation.score() : null;
  }

  /**
   * RuleExecutor takes a best salience of 0 for no change, which leaves the rule where it stood.
   */
  @Override
  public boolean isRankReset() {
    return executor().getRuleAgendaItem().getSalience() == 0;
  }

  @Override
  public void restore(StagedTuple match, long score) {
    activations.restore(match, (int) score);
  }

  /** Drops the matches that wait and have no tuple, as the agenda is about to be cleared. */
  void clear() {
    if (isEager()) {
      supply.pullAll();
    }
    matches.clear();
  }

  /** Has the rule evaluated again before anything fires, in its turn if it is eager. */
  Halt.Cut cut() {
    Network.queue(executor().getPathMemory(), agenda());
    return new Halt.Cut();
  }

  @Override
  public boolean mingles() {
    return translation.isBranch();
  }

  @Override
  public @Nullable ActivationFilter activationFilter() {
    return vetoes
        ? new AgendaActivationFilter(terminal, translation, group(), session, this)
        : null;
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
  public void offer(StagedTuple match, boolean renewed) {
    activations.activate(match, renewed, true);
  }

  @Override
  public void touched(StagedTuple match) {
    if (rescores) {
      activations.rescore(match);
    }
  }

  @Override
  public boolean isWaiting(StagedTuple match) {
    return match.memo() instanceof RuleTerminalNodeLeftTuple tuple && tuple.isQueued();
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
      if (!isNeeded(tuple) && tuple.getContextObject() instanceof StagedTuple match) {
        if (keepsNumber) {
          match.setMemo(new Activations.Numbered(tuple.getActivationNumber()));
        } else {
          matcherOf(tuple).release(match);
        }
        tuple.setContextObject(null);
      }
    }
  }

  private boolean isNeeded(RuleTerminalNodeLeftTuple fired) {
    return keepsTuples
        || fired.isQueued()
        || fired.getActivationGroupNode() != null
        || LogicalSupport.justifies(fired)
        || fired.getCallback() != null
        || Listeners.watchFiredMatches(session);
  }

  @Override
  public void withdraw(StagedTuple match) {
    activations.withdraw(match);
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
  public boolean isReusable() {
    return super.isReusable() && branches.isEmpty();
  }

  @Override
  public void reset() {
    super.reset();
    executor = null;
    agenda = null;
    lastTaken = null;
  }

  @Override
  public void close() {
    branches.forEach(RuleRun::close);
    if (executor != null) {
      settle();
      if (isEager()) {
        supply.pullAll();
      }
      matches.list().forEach(matches::withdraw);
    }
    matcher.close();
  }
}
