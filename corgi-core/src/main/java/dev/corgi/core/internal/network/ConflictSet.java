package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.store.Chain;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Lane;
import dev.corgi.core.internal.store.Link;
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
  private final Inbox inbox;
  private final Chain waiting = new Chain();

  /** Phreak leaves a cleared match marked as waiting, so no update brings it back. */
  private final Chain cleared = new Chain();

  private final Chain done = new Chain();
  private @Nullable LazyMatches lazy;
  private boolean lazyIsCleared;

  public ConflictSet(Agenda agenda, Graph graph) {
    this.agenda = agenda;
    inbox = new Inbox(graph.arrival(), this);
    if (!graph.hasCalls()) {
      inbox.spare(waiting);
    }
  }

  public Agenda agenda() {
    return agenda;
  }

  public Inbox inbox() {
    return inbox;
  }

  /** Takes the changes that wait. */
  public void evaluate() {
    for (Link match = inbox.deletes.poll(); match != null; match = inbox.deletes.poll()) {
      withdraw(match);
    }
    if (!inbox.takeSpared() && inbox.isEmpty()) {
      return;
    }
    agenda.expect();
    Veto veto = agenda.veto();
    boolean eager = agenda.isEager();
    for (Link match = inbox.updates.first(); match != null; match = inbox.updates.first()) {
      if (eager && agenda.mingles()) {
        takeNew(match.stamp(), veto, true);
      }
      inbox.updates.poll();
      if (match.chain() == null) {
        done.append(match);
      }
      if (isWaiting(match)) {
        if (match.memo() != null) {
          agenda.touched(match);
        }
      } else if (veto == null || !veto.rejects(match, false)) {
        admit(match, eager, true);
      }
    }
    takeNew(Long.MAX_VALUE, veto, eager);
  }

  private void takeNew(long before, @Nullable Veto veto, boolean eager) {
    Lane lane = inbox.inserts;
    for (Link match = lane.first(); match != null && match.stamp() < before; match = lane.first()) {
      lane.poll();
      if (veto == null && !eager) {
        waiting.append(match);
        continue;
      }
      done.append(match);
      if (veto == null || !veto.rejects(match, true)) {
        admit(match, eager, false);
      }
    }
  }

  private void admit(Link match, boolean eager, boolean renewed) {
    if (eager) {
      agenda.offer(match, renewed);
    } else {
      drop(match);
      waiting.append(match);
    }
  }

  private boolean isWaiting(Link match) {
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
  public void takeRest(List<? extends Link> rest) {
    for (int i = rest.size() - 1; i >= 0; i--) {
      (lazyIsCleared ? cleared : waiting).prepend(rest.get(i));
    }
    lazy = null;
  }

  /** Lists a match that is not to be handed to the agenda. */
  public void keep(Link match) {
    done.append(match);
  }

  /** Tells whether a match has fired or been ignored, and nothing is noted of it. */
  public boolean isSpent(Link match) {
    return match.memo() == null
        && !match.isStaged()
        && (match.chain() == done || match.chain() == null);
  }

  /** Stops listing a match. */
  public void drop(Link match) {
    Chain chain = match.chain();
    if (chain != null) {
      chain.remove(match);
    }
  }

  /** Returns the next match that waits, or null. */
  public @Nullable Link next() {
    LazyMatches batch = lazyIsCleared ? null : lazy;
    Link match = batch != null ? batch.next() : null;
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

  /** Drops the matches that wait, as the clearing of an agenda does. */
  public void clear() {
    lazyIsCleared = true;
    for (Link match = waiting.poll(); match != null; match = waiting.poll()) {
      cleared.append(match);
    }
  }

  /** Hands over the stored matches that have been cleared, for the agenda to keep as waiting. */
  public void takeCleared(Consumer<Link> action) {
    for (Link match = cleared.poll(); match != null; match = cleared.poll()) {
      done.append(match);
      action.accept(match);
    }
  }

  public void withdraw(Link match) {
    drop(match);
    agenda.withdraw(match);
  }

  /** Lists the matches that exist as objects, and those that wait in their order. */
  public List<Link> list() {
    List<Link> all = new ArrayList<>();
    forEachHeld(all::add);
    return all;
  }

  @Override
  public void forEachHeld(Consumer<? super Link> action) {
    done.forEach(action);
    cleared.forEach(action);
    waiting.forEach(action);
  }

  /** Tells whether a match has been dropped for good. */
  public boolean isForgotten(Link match) {
    return match.chain() == null && !match.isStaged();
  }
}
