package dev.corgi.core.internal.match;

import dev.corgi.core.internal.demand.Keeper;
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

/** The matches of one graph that exist as objects: those that wait their turn, and the rest. */
final class Matches implements Keeper, Holder {
  final Agenda agenda;
  private final Chain waiting = new Chain();
  private final Chain done = new Chain();

  private int queued;

  /** How many matches have ended unused, the last time that any ended. */
  int unused;

  Matches(Agenda agenda) {
    this.agenda = agenda;
  }

  /** Returns the inbox for the changes of stored rows. */
  Inbox newInbox(Graph graph) {
    Inbox inbox = new Inbox(graph.arrival(), this);
    if (!graph.hasCalls()) {
      inbox.spare(waiting);
    }
    return inbox;
  }

  /** Takes the changes of stored rows. */
  void take(Inbox inbox) {
    if (inbox.deletes.size() > 0) {
      unused = 0;
      for (Link match = inbox.deletes.poll(); match != null; match = inbox.deletes.poll()) {
        unused += isQueued(match) ? 1 : 0;
        withdraw(match);
      }
    }
    if (!inbox.takeSpared() && inbox.isEmpty()) {
      return;
    }
    agenda.expect();
    Veto veto = agenda.veto();
    boolean eager = agenda.isEager();
    for (Link match = inbox.updates.first(); match != null; match = inbox.updates.first()) {
      if (eager && agenda.mingles()) {
        takeNew(inbox.inserts, match.stamp(), veto, true);
      }
      inbox.updates.poll();
      if (isWaiting(match)) {
        touched(match);
      } else if (veto == null || !veto.rejects(match, false)) {
        admit(match, eager, true);
      }
    }
    takeNew(inbox.inserts, Long.MAX_VALUE, veto, eager);
  }

  private void takeNew(Lane lane, long before, @Nullable Veto veto, boolean eager) {
    for (Link match = lane.first(); match != null && match.stamp() < before; match = lane.first()) {
      lane.poll();
      if (veto == null && !eager) {
        waiting.append(match);
        queued++;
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
      enqueue(match);
    }
  }

  void enqueue(Link match) {
    drop(match);
    waiting.append(match);
    queued++;
  }

  /** Lists a match among those that are not waiting here. */
  void keep(Link match) {
    drop(match);
    done.append(match);
  }

  void drop(Link match) {
    Chain chain = match.chain();
    if (chain != null) {
      queued -= chain == waiting ? 1 : 0;
      chain.remove(match);
    }
  }

  boolean isQueued(Link match) {
    return match.chain() == waiting;
  }

  /** Tells whether a match has yet to be offered, or the agenda must hear when it ends. */
  boolean isNeeded(Link match) {
    return match.memo() != null || isQueued(match);
  }

  /** Counts the matches that have been acted on, and that a search would have to keep. */
  long countKept(boolean all) {
    long kept = 0;
    for (Link match = done.first(); match != null; match = match.next()) {
      kept += (match.memo() == null ? all : !agenda.isWaiting(match)) ? 1 : 0;
    }
    return kept;
  }

  boolean hasQueued() {
    return queued > 0;
  }

  int queued() {
    return queued;
  }

  @Nullable Link poll() {
    Link match = waiting.poll();
    if (match != null) {
      queued--;
      done.append(match);
    }
    return match;
  }

  /** Gives the place and the memo of a match to another object, which goes last. */
  void replace(Link old, Link successor) {
    if (isQueued(old)) {
      enqueue(successor);
    } else {
      keep(successor);
    }
    drop(old);
    successor.setMemo(old.memo());
    renewed(successor);
  }

  /** Lists them all, and those that wait in their order. */
  List<Link> list() {
    List<Link> all = new ArrayList<>();
    forEachHeld(all::add);
    return all;
  }

  @Override
  public boolean isWaiting(Link match) {
    return isQueued(match) || (match.memo() != null && agenda.isWaiting(match));
  }

  @Override
  public boolean isInLine(Link match) {
    return isQueued(match) || (match.memo() != null && agenda.isInLine(match));
  }

  @Override
  public void withdraw(Link match) {

    drop(match);
    agenda.withdraw(match);
  }

  @Override
  public void renewed(Link match) {
    if (match.memo() != null) {
      agenda.moved(match);
    }
  }

  @Override
  public void touched(Link match) {
    if (match.memo() != null) {
      agenda.touched(match);
    }
  }

  @Override
  public void forEachHeld(Consumer<? super Link> action) {
    done.forEach(action);
    waiting.forEach(action);
  }
}
