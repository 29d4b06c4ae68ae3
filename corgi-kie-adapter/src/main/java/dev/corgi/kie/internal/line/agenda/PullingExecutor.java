package dev.corgi.kie.internal.line.agenda;

import dev.corgi.kie.internal.line.drools.PartialMatches;
import dev.corgi.kie.internal.line.own.BaseExecutor;
import dev.corgi.kie.internal.line.own.Evaluations;
import dev.corgi.kie.internal.recording.RuleRecord;
import dev.corgi.kie.internal.recording.Stopwatch;
import java.util.ArrayList;
import java.util.List;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.EventSupport;
import org.drools.core.common.InternalAgendaGroup;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.phreak.RuleExecutor;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.drools.core.reteoo.TerminalNode;
import org.drools.core.reteoo.Tuple;
import org.drools.core.rule.consequence.InternalMatch;
import org.drools.core.util.index.TupleList;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.AgendaFilter;

/**
 * Drools' RuleExecutor, with a list of matches that is refilled when it runs empty. Until a {@link
 * RuleRun} adopts it, as for every rule on Phreak, it keeps and fires matches as Drools' own does.
 */
public final class PullingExecutor extends BaseExecutor {
  private final Evaluations.Owner owner;

  @Nullable RuleRun run;

  /** Set in place of {@link #run} for a query on CORGI. */
  @Nullable Run query;

  /** Set if saliences can change in place. */
  @Nullable SalienceQueue ranks;

  /** While set, receives the matches that would be queued. */
  private @Nullable List<RuleTerminalNodeLeftTuple> diverted;

  private @Nullable InternalMatch firing;
  private boolean passedOver;
  private int firings;

  /** Set by Agenda.clear, which takes the rule out of its group until a salience moves it. */
  boolean dropped;

  /** Set at the first evaluation, if the session counts. */
  @Nullable RuleRecord record;

  private boolean evaluated;
  private boolean searched;

  private PullingExecutor(
      PathMemory path,
      RuleAgendaItem item,
      boolean declarative,
      ReteEvaluator session,
      Evaluations.Owner owner) {
    super(path, item, declarative, session);
    this.owner = owner;
  }

  /** Returns an item like one of Drools' own, whose executor is of this class. */
  static RuleAgendaItem item(
      int salience,
      PathMemory path,
      TerminalNode terminal,
      InternalAgendaGroup group,
      boolean declarative,
      ReteEvaluator session,
      Evaluations.Owner owner) {
    return new RuleAgendaItem(salience, path, terminal, declarative, group) {
      private @Nullable RuleExecutor executor;

      @Override
      public RuleExecutor getRuleExecutor() {
        if (executor == null) {
          executor = new PullingExecutor(path, this, declarative, session, owner);
        }
        return executor;
      }
    };
  }

  public @Nullable RuleRun run() {
    return run;
  }

  /** Runs an evaluation on Phreak, and returns the matches that it would have queued. */
  public List<RuleTerminalNodeLeftTuple> divert(Runnable evaluation) {
    List<RuleTerminalNodeLeftTuple> made = new ArrayList<>();
    diverted = made;
    try {
      evaluation.run();
    } finally {
      diverted = null;
    }
    return made;
  }

  /** Places the rule by its best match. RuleExecutor takes a first match of 0 for no change. */
  void standAt(int salience) {
    RuleAgendaItem item = getRuleAgendaItem();
    if (item.isQueued() && item.getSalience() != salience) {
      item.remove();
      item.setSalience(salience);
      item.getAgendaGroup().add(item);
    }
  }

  /** Takes a match out of the list, to be put back with another number. */
  void unlist(RuleTerminalNodeLeftTuple tuple) {
    tuple.setStagedType(Tuple.DELETE);
    super.removeActiveTuple(tuple);
    tuple.clearStaged();
  }

  /** Returns the number of matches in the list. */
  int pending() {
    return super.getActiveMatches().size();
  }

  boolean isFiring(InternalMatch match) {
    return firing == match;
  }

  /** Each change of a rule's facts sets it, and to write a volatile costs a fence. */
  @Override
  public void setDirty(boolean dirty) {
    if (isDirty() != dirty) {
      super.setDirty(dirty);
    }
  }

  @Override
  public int evaluateNetworkAndFire(
      ReteEvaluator session, ActivationsManager agenda, AgendaFilter filter, int count, int limit) {
    if (!(agenda instanceof CorgiAgenda counter)) {
      return super.evaluateNetworkAndFire(session, agenda, filter, count, limit);
    }
    int before = firings;
    try {
      int fired = super.evaluateNetworkAndFire(session, agenda, filter, count, limit);
      counter.fired += fired;
      return fired;
    } catch (Halt.Cut e) {
      counter.fired += firings - before;
      throw e;
    }
  }

  @Override
  public int fire(
      ReteEvaluator session, ActivationsManager agenda, AgendaFilter filter, int count, int limit) {
    if (run == null) {
      return super.fire(session, agenda, filter, count, limit);
    }
    int fired = 0;
    // When a filter rejects the only match in the list, the superclass thinks that it is done.
    do {
      supply();
      passedOver = false;
      fired += super.fire(session, agenda, filter, count + fired, limit);
      if (run != null && pending() == 0 && run.supply.isStalled()) {
        throw run.supply.isRanked() ? run.cut() : new Halt.Cut();
      }
    } while (passedOver && (pending() > 0 || hasMore()));
    if (run != null) {
      run.settle();
    }
    return fired;
  }

  @Override
  public void fireActivation(
      ReteEvaluator session, ActivationsManager agenda, InternalMatch match) {
    firings++;
    if (record != null) {
      record.fired();
    }
    if (run == null) {
      super.fireActivation(session, agenda, match);
      return;
    }

    if (match.isQueued()) {
      run.taken((RuleTerminalNodeLeftTuple) match);
    }
    firing = match;
    try {
      super.fireActivation(session, agenda, match);
    } finally {
      firing = null;
      passedOver = false;
    }
    if (session.isSequential() || (run != null && run.supply.isRanked())) {
      // The superclass will not evaluate between firings, which is where the list is refilled; or
      // it is about to compare the next salience with those of other rules.
      supply();
    }
  }

  @Override
  public void evaluateNetwork(ReteEvaluator session, ActivationsManager agenda) {
    Evaluations evaluations = owner.evaluations();
    if (evaluations == null) {
      super.evaluateNetwork(session, agenda);
    } else {
      record = evaluated ? record : evaluations.recordOf(getRuleAgendaItem().getTerminalNode());
      Stopwatch watch = record == null ? null : record.evaluation(!evaluated);
      evaluated = true;
      evaluations.evaluate(agenda, this, getPathMemory());
      setDirty(false);
      if (record != null) {
        count(record, watch, session);
      }
    }
  }

  private void count(RuleRecord counts, @Nullable Stopwatch watch, ReteEvaluator session) {
    Run own = run != null ? run : query;
    if (own != null && !searched && own.matcher.wasSearched()) {
      searched = true;
      counts.searched();
    }
    if (watch != null && own != null) {
      watch.stopOnCorgi(own.matcher.storedRows());
    } else if (watch != null) {
      watch.stopOnPhreak();
      PartialMatches.weigh(getRuleAgendaItem().getTerminalNode(), session, pending(), counts);
    }
  }

  @Override
  public void evaluateNetworkIfDirty(ReteEvaluator session, ActivationsManager agenda) {
    super.evaluateNetworkIfDirty(session, agenda);
    supply();
  }

  @Override
  public TupleList getActiveMatches() {
    if (!isDirty()) {
      supply();
    }
    return super.getActiveMatches();
  }

  @Override
  public void removeRuleAgendaItemWhenEmpty() {
    // A rule that lingers with no match left would keep its agenda group in focus.
    if (!isDirty()) {
      supply();
    }
    if (!hasMore()) {
      super.removeRuleAgendaItemWhenEmpty();
    }
  }

  @Override
  public void addActiveTuple(RuleTerminalNodeLeftTuple tuple) {
    if (diverted != null) {
      diverted.add(tuple);
    } else {
      super.addActiveTuple(tuple);
    }
  }

  @Override
  public void removeActiveTuple(RuleTerminalNodeLeftTuple tuple) {
    if (run != null && tuple.getMemory() == null) {
      // A filter has rejected it, and dynamic salience has left it marked as queued.
      tuple.setQueued(false);
      run.taken(tuple);
      RuleAgendaItem item = getRuleAgendaItem();
      if (!item.isQueued() && pending() == 0 && item.getRule().getSalience().isDynamic()) {
        // RuleExecutor.updateSalience does so, and a next match of 0 then leaves the rule there.
        item.setSalience(0);
        item.getAgendaGroup().add(item);
      }
    } else {
      super.removeActiveTuple(tuple);
      if (ranks != null) {
        ranks.sweepAndPlace();
      }
    }
  }

  @Override
  public void addDormantTuple(RuleTerminalNodeLeftTuple tuple) {
    if (ranks != null && tuple.isQueued()) {
      ranks.sweep();
    }
    if (run == null) {
      super.addDormantTuple(tuple);
    } else {
      passedOver = true;
      // With dynamic salience a match counts as queued until it fires, even if a filter rejects it.
      if (!tuple.isQueued()) {
        run.taken(tuple);
      } else if (run.supply.isRanked()) {
        // If this one is rejected, the superclass takes the next at once. It moves the rule only
        // after a firing.
        int salience = getRuleAgendaItem().getSalience();
        supply();
        standAt(salience);
      }
    }
  }

  @Override
  public void removeDormantTuple(RuleTerminalNodeLeftTuple tuple) {
    if (run == null) {
      super.removeDormantTuple(tuple);
    }
  }

  @Override
  public void cancel(ReteEvaluator session, EventSupport events) {
    RuleRun current = run;
    if (current == null) {
      super.cancel(session, events);
      return;
    }
    current.clear();
    super.cancel(session, events);
    if (ranks != null) {
      ranks.sweep();
    }
  }

  /** Fills the list, for a caller that counts or searches it. */
  void fill() {
    if (run != null) {
      run.supply.pullAll();
    }
  }

  private void supply() {
    if (run != null) {
      run.supply.ensureNext();
    }
  }

  private boolean hasMore() {
    return run != null && run.matches.mayHaveMore();
  }
}
