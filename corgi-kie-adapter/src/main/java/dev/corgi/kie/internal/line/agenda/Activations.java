package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.kie.internal.line.drools.Listeners;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Network;
import dev.corgi.kie.internal.line.plan.Translation;
import dev.corgi.kie.internal.line.staging.Cause;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.accessor.Salience;
import org.drools.core.common.ActivationGroupNode;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.PhreakRuleTerminalNode;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.ConditionalBranchNode;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.Tuple;
import org.jspecify.annotations.Nullable;

/** Makes and ends the Drools tuples of one rule's matches. See PhreakRuleTerminalNode. */
final class Activations {
  /** Whether its salience is fixed, it is in no activation group, and no tuple reads its row. */
  final boolean plain;

  private final RuleRun run;
  private final RuleImpl rule;
  private final ReteEvaluator session;
  private final Translation translation;
  private final TupleChain chain;
  private final boolean grouped;
  private final boolean vetoes;
  private final int fixedSalience;

  /** The memo of a kept match in place of its tuple. The number breaks a tie of salience. */
  record Numbered(long number) {}

  Activations(RuleRun run, boolean needsAll, boolean grouped, boolean vetoes) {
    this.run = run;
    this.grouped = grouped;
    this.vetoes = vetoes;
    rule = run.terminal.getRule();
    session = run.surroundings.host.session;
    translation = run.translation;
    chain = run.chain;
    plain = !needsAll && !grouped && translation.layout().isPlain();
    fixedSalience = plain ? rule.getSalience().getValue() : 0;
  }

  /**
   * Puts a match in the executor's list.
   *
   * @param announced false if Phreak would have made it before any listener that there is now
   */
  void activate(StagedTuple match, boolean renewed, boolean announced) {
    RuleTerminalNodeLeftTuple known = tupleIn(match);
    if (plain && known == null && !announced) {
      activateUnseen(match, fixedSalience);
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
    int value =
        salience.isDynamic() ? salience.getValue(tuple, rule, session) : salience.getValue();
    if (known != null) {
      tuple.update(value, context);
    } else {
      if (match.memo() instanceof Numbered fired) {
        tuple.init(fired.number, value, context, run.executor().getRuleAgendaItem(), run.group());
      } else if (renewed && salience.isDynamic() && rule.isNoLoop()) {
        // No-loop has kept it from getting a number, which shows in a tie.
        tuple.init(0, value, context, run.executor().getRuleAgendaItem(), run.group());
      } else {
        enrol(tuple, value, context);
      }
      match.setMemo(tuple);
      tuple.setContextObject(match);
    }
    try {
      if (announced) {
        run.agenda().getAgendaEventSupport().fireActivationCreated(tuple, session);
      }
    } finally {
      run.executor().addActiveTuple(tuple);
      if (grouped && (!renewed || Network.regroupsUpdates())) {
        run.agenda().addItemToActivationGroup(tuple);
      }
    }
    if (renewed && announced) {
      session.getRuleEventSupport().onUpdateMatch(tuple);
    }
  }

  /** Gives a match that waits its present salience, if no-loop blocks its update. It stays put. */
  void rescore(StagedTuple match) {
    RuleTerminalNodeLeftTuple tuple = tupleIn(match);
    Object cause = Cause.newestOf(match);
    if (tuple != null
        && cause != null
        && AgendaActivationFilter.loops(
            cause, translation.terminalOf(match, run.terminal), false)) {
      tuple.update(rule.getSalience().getValue(tuple, rule, session), Cause.contextOf(cause));
    }
  }

  /** Activates a new match whose salience is known, and of which no listener is to hear. */
  void activateUnseen(StagedTuple match, int salience) {
    run.executor().addActiveTuple(enrolled(match, salience));
  }

  /** Gives a cleared match the tuple that Phreak has left marked as waiting. */
  void markCleared(StagedTuple match) {
    (match.memo() instanceof RuleTerminalNodeLeftTuple known
            ? known
            : enrolled(match, fixedSalience))
        .setQueued(true);
  }

  private RuleTerminalNodeLeftTuple enrolled(StagedTuple match, int salience) {
    RuleTerminalNodeLeftTuple tuple = tupleOf(match);
    Object cause = match.cause();
    enrol(tuple, salience, cause != null ? Cause.contextOf(cause) : Surroundings.noCause(tuple));
    match.setMemo(tuple);
    tuple.setContextObject(match);
    return tuple;
  }

  /**
   * Gives the next number to a match of a batch of which only the best had been made. The numbers
   * break ties of salience, so they must rise in the order in which Phreak makes the matches.
   */
  void restore(StagedTuple match, int salience) {
    RuleTerminalNodeLeftTuple known = tupleIn(match);
    if (match.memo() == null) {
      activateUnseen(match, salience);
    } else if (known == null) {
      match.setMemo(new Numbered(enrolled(match, salience).getActivationNumber()));
    } else {
      boolean listed = known.getMemory() != null;
      if (listed) {
        run.executor().unlist(known);
      }
      RuleTerminalNodeLeftTuple next = tupleOf(match);
      enrol(next, salience, known.getPropagationContext());
      boolean queued = known.isQueued();
      known.init(
          next.getActivationNumber(),
          salience,
          known.getPropagationContext(),
          run.executor().getRuleAgendaItem(),
          run.group());
      known.setQueued(queued);
      if (listed) {
        run.executor().addActiveTuple(known);
      }
    }
  }

  private static @Nullable RuleTerminalNodeLeftTuple tupleIn(StagedTuple match) {
    return match.memo() instanceof RuleTerminalNodeLeftTuple tuple ? tuple : null;
  }

  RuleTerminalNodeLeftTuple tupleOf(Row match) {
    return (RuleTerminalNodeLeftTuple)
        chain.end(translation.layout().view(match), translation.terminalOf(match, run.terminal));
  }

  void enrol(RuleTerminalNodeLeftTuple tuple, int salience, PropagationContext context) {
    RuleAgendaItem item = run.executor().getRuleAgendaItem();
    run.agenda().createAgendaItem(tuple, salience, context, item, item.getAgendaGroup());
  }

  /** Takes a match that has ended off the agenda, and ends what it justifies. */
  void withdraw(StagedTuple match) {
    RuleTerminalNodeLeftTuple tuple = tupleIn(match);
    if (tuple == null) {
      if (!Listeners.watchFiredMatches(session) && !rule.hasNamedConsequences()) {
        return;
      }
      tuple = tupleOf(match);
      enrol(tuple, 0, Surroundings.noCause(tuple));
    }
    PullingExecutor own = run.executor();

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
      PhreakRuleTerminalNode.doLeftDelete(run.agenda(), own, tuple);
    } finally {
      // If a listener throws, the match must not fire all the same.
      if (tuple.getMemory() != null) {
        own.removeActiveTuple(tuple);
      }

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
}
