package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.ActivationFilter;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.store.ChangeQueue;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.core.internal.store.TupleList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The end of a rule, as RuleTerminalNode is in Phreak: its matches, and which of them have yet to
 * be handed to the agenda. A lazy batch is always older than the stored matches that wait.
 */
public final class ConflictSet implements Holder {
  private final Agenda agenda;
  private final StagedChanges input;
  private final TupleList waiting = new TupleList();

  /** Phreak leaves a cleared match marked as waiting, so no update brings it back. */
  private final TupleList cleared = new TupleList();

  private final TupleList done = new TupleList();
  private @Nullable LazyMatches lazy;
  private boolean lazyIsCleared;

  public ConflictSet(Agenda agenda, RulePlan plan) {
    this.agenda = agenda;
    input = new StagedChanges(plan.arrival(), this);
    if (!plan.hasCalls()) {
      input.spare(waiting);
    }
  }

  public Agenda agenda() {
    return agenda;
  }

  public StagedChanges input() {
    return input;
  }

  /** Takes the changes that wait. */
  public void evaluate() {
    for (StagedTuple match = input.deletes.poll(); match != null; match = input.deletes.poll()) {
      withdraw(match);
    }
    if (!input.takeSpared() && input.isEmpty()) {
      return;
    }
    agenda.expect();
    ActivationFilter activationFilter = agenda.activationFilter();
    boolean eager = agenda.isEager();
    for (StagedTuple match = input.updates.first(); match != null; match = input.updates.first()) {
      if (eager && agenda.mingles()) {
        takeNew(match.stamp(), activationFilter, true);
      }
      input.updates.poll();
      if (match.chain() == null) {
        done.append(match);
      }
      if (isWaiting(match)) {
        if (match.memo() != null) {
          agenda.touched(match);
        }
      } else if (activationFilter == null || !activationFilter.rejects(match, false)) {
        admit(match, eager, true);
      }
    }
    takeNew(Long.MAX_VALUE, activationFilter, eager);
  }

  private void takeNew(long before, @Nullable ActivationFilter activationFilter, boolean eager) {
    ChangeQueue queue = input.inserts;
    for (StagedTuple match = queue.first();
        match != null && match.stamp() < before;
        match = queue.first()) {
      queue.poll();
      if (activationFilter == null && !eager) {
        waiting.append(match);
        continue;
      }
      done.append(match);
      if (activationFilter == null || !activationFilter.rejects(match, true)) {
        admit(match, eager, false);
      }
    }
  }

  private void admit(StagedTuple match, boolean eager, boolean renewed) {
    if (eager) {
      agenda.offer(match, renewed);
    } else {
      drop(match);
      waiting.append(match);
    }
  }

  private boolean isWaiting(StagedTuple match) {
    return match.chain() != done || (match.memo() != null && agenda.isWaiting(match));
  }

  /** Takes a batch whose matches are found when they are asked for. No other may be waiting. */
  public void takeLazily(LazyMatches batch) {
    lazy = batch;
    lazyIsCleared = false;
  }

  /** Returns the lazy batch that it has not come to the end of, or null. */
  public @Nullable LazyMatches lazy() {
    return lazy;
  }

  /** Takes the matches that are left of the lazy batch, in their order, in place of that. */
  public void takeRest(List<? extends StagedTuple> rest) {
    for (int i = rest.size() - 1; i >= 0; i--) {
      (lazyIsCleared ? cleared : waiting).prepend(rest.get(i));
    }
    lazy = null;
  }

  /** Lists a match that is not to be handed to the agenda. */
  public void keep(StagedTuple match) {
    done.append(match);
  }

  /** Tells whether a match has fired or been ignored, and nothing is noted of it. */
  public boolean isSpent(StagedTuple match) {
    return match.memo() == null
        && !match.isStaged()
        && (match.chain() == done || match.chain() == null);
  }

  /** Stops listing a match. */
  public void drop(StagedTuple match) {
    TupleList chain = match.chain();
    if (chain != null) {
      chain.remove(match);
    }
  }

  /** Stops listing the matches that are spent. */
  public void dropSpent() {
    for (StagedTuple match = done.first(); match != null; ) {
      StagedTuple next = match.next();
      if (isSpent(match)) {
        done.remove(match);
      }
      match = next;
    }
  }

  /** Returns the next match that waits, or null. */
  public @Nullable StagedTuple next() {
    LazyMatches batch = lazyIsCleared ? null : lazy;
    StagedTuple match = batch != null ? batch.next() : null;
    if (match == null) {
      match = waiting.poll();
      if (match != null) {
        done.append(match);
      }
    }
    return match;
  }

  /** Tells whether the next match has yet to be searched for. */
  public boolean searches() {
    return lazy != null && !lazyIsCleared;
  }

  public boolean mayHaveMore() {
    return !waiting.isEmpty() || searches();
  }

  /** Returns how many stored matches wait. */
  public int waiting() {
    return waiting.size();
  }

  /** Drops the matches that wait, as the clearing of an agenda does. */
  public void clear() {
    lazyIsCleared = true;
    for (StagedTuple match = waiting.poll(); match != null; match = waiting.poll()) {
      cleared.append(match);
    }
  }

  /** Forgets all matches, and tells the agenda nothing. It must have no lazy batch. */
  public void reset() {
    waiting.clear();
    cleared.clear();
    done.clear();
  }

  /** Hands over the stored matches that have been cleared, for the agenda to keep as waiting. */
  public void takeCleared(Consumer<StagedTuple> action) {
    for (StagedTuple match = cleared.poll(); match != null; match = cleared.poll()) {
      done.append(match);
      action.accept(match);
    }
  }

  public void withdraw(StagedTuple match) {
    drop(match);
    agenda.withdraw(match);
  }

  /** Lists the matches that exist as objects, and those that wait in their order. */
  public List<StagedTuple> list() {
    List<StagedTuple> all = new ArrayList<>();
    forEachHeld(all::add);
    return all;
  }

  @Override
  public void forEachHeld(Consumer<? super StagedTuple> action) {
    done.forEach(action);
    cleared.forEach(action);
    waiting.forEach(action);
  }

  /** Tells whether a match has been dropped for good. */
  public boolean isForgotten(StagedTuple match) {
    return match.chain() == null && !match.isStaged();
  }
}
