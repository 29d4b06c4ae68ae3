package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.store.Chain;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where the rows of a run leave it: the inbox of a stored node or of a rule's conflict set. */
final class RunOutput {
  final World world;
  final Level last;

  /** One inbox, or several if the taker has a nested group, whose first node needs twins. */
  final List<Inbox> inboxes;

  /** What the last node of the run serves in their place, which only a replay fills. */
  final List<StandIn> standIns = new ArrayList<>(1);

  final Timeline times = new Timeline();
  final Graph graph;
  final OutputRows rows = new OutputRows();

  /** Null unless the run ends the rule. */
  final @Nullable ConflictSet matches;

  /** The batch whose rows have not all been made, if there is one. */
  @Nullable DeferredRows deferred;

  /** Whether fired matches are let go. An update then searches for those that it renews. */
  private boolean forgets;

  private long made;

  /** The start of the last row that was made, and the versions that it has. */
  private final Row[] prefixes;

  private final Entry[] prefixVersions;

  /** An inbox with the rows that it has taken. */
  record StandIn(Inbox inbox, Chain taken) {
    void take() {
      for (Link row = inbox.deletes.poll(); row != null; row = inbox.deletes.poll()) {
        taken.remove(row);
      }
      while (inbox.updates.size() > 0) {
        inbox.updates.poll();
      }
      for (Link row = inbox.inserts.poll(); row != null; row = inbox.inserts.poll()) {
        taken.append(row);
      }
    }
  }

  RunOutput(Level last, List<Inbox> inboxes, Function<Graph, World> worlds) {
    this.last = last;
    this.inboxes = inboxes;
    Arrival arrival = arrivalOf(inboxes.get(0));
    graph = new Graph(last.step, last.base, () -> arrival);
    world = worlds.apply(graph);
    matches = inboxes.get(0).reader() instanceof ConflictSet set ? set : null;
    prefixes = new Row[last.position];
    prefixVersions = new Entry[last.position];
  }

  private static Arrival arrivalOf(Inbox inbox) {
    return inbox.isReversed() ? Arrival.REVERSED : Arrival.IN_ORDER;
  }

  Taker taker(Inbox inbox) {
    return new Taker(times, inbox.isReversed(), Map.of());
  }

  /** Takes its inboxes, and the rows that they have, away from the last node. */
  void detach() {
    for (Inbox inbox : inboxes) {
      Chain taken = new Chain();
      standIns.add(new StandIn(new Inbox(arrivalOf(inbox), taken::forEach), taken));
      last.node.outlet().replace(inbox, standIns.get(standIns.size() - 1).inbox);
    }
    List<Partial> stored = new ArrayList<>(0);
    last.node.forEachHeld(
        prefix -> {
          for (Partial row = prefix.firstChild(); row != null; row = row.nextOfPrefix()) {
            stored.add(row);
          }
        });
    stored.forEach(this::adopt);
    standIns.forEach(StandIn::take);
  }

  private void adopt(Partial stored) {
    OutputRow row = new OutputRow(last.factsOf(stored));
    Link any = stored;
    for (int i = 0; i < inboxes.size(); i++) {
      Partial own = (Partial) requireNonNull(any.twinIn(inboxes.get(i)));
      Partial blank = new Partial(null, own.position(), own.value(), null);
      blank.takePlaceOf(own);
      standIns.get(i).inbox.own(blank, own.stamp());
      standIns.get(i).inbox.insert(blank);
      any = blank;
      if (row.tuple == null) {
        row.tuple = own;
      } else {
        own.becomeTwinOf(row.tuple);
      }
    }
    rows.add(row);
    made++;
  }

  /** Gives its inboxes back to the last node. */
  void attach() {
    for (int i = 0; i < inboxes.size(); i++) {
      last.node.outlet().replace(standIns.get(i).inbox, inboxes.get(i));
    }
  }

  /** Tells whether its matches can be left unfound until the agenda asks for them. */
  boolean canWait() {
    return matches != null && !matches.agenda().isEager();
  }

  boolean forgets() {
    return forgets;
  }

  /** Makes the tuple of some versions, with the causes that those have. */
  Partial tupleOf(Entry[] versions) {
    int position = last.position;
    Row prefix = prefixOf(versions);
    Partial tuple =
        last.joins()
            ? new Partial(prefix, position, versions[position].value(), versions[position].cause())
            : new Partial(prefix, position, null, prefix.cause());
    inboxes.get(0).own(tuple, 0);
    if (++made > world.environment().policy().lookahead() && !forgets) {
      forgets =
          matches != null
              && !(last.hasTests() && deferred == null)
              && !matches.agenda().needsFiredMatches();
    }
    return tuple;
  }

  /** Returns the start of a row. Neighbours share theirs, as stored rows do. */
  Row prefixOf(Entry[] versions) {
    int position = last.base;
    while (position < last.position
        && prefixes[position] != null
        && prefixVersions[position] == versions[position]) {
      position++;
    }
    for (; position < last.position; position++) {
      Entry version = versions[position];
      prefixVersions[position] = version;
      if (position == last.base) {
        prefixes[position] = version.fact();
      } else {
        Row before = prefixes[position - 1];
        prefixes[position] =
            version == null
                ? new Row(before, position, null, before.cause())
                : new Row(before, position, version.value(), version.cause());
      }
    }
    return prefixes[last.position - 1];
  }

  /** Stores a match that a lazy batch has found. */
  void keep(Entry[] versions, Partial tuple) {
    sweepIfDue();
    OutputRow row = new OutputRow(versions);
    row.tuple = tuple;
    rows.add(row);
  }

  void sweepIfDue() {
    if (rows.isDueForSweep(forgets)) {
      rows.sweep(this::letsGo);
    }
  }

  private boolean letsGo(Partial tuple) {
    boolean spent = forgets && matches != null && matches.isSpent(tuple);
    if (spent && matches != null) {
      matches.drop(tuple);
    }
    return spent;
  }
}
