package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.demand.Backlog;
import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Lane;
import dev.corgi.core.internal.store.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows a graph that stores no rows: takes its changes into a world, and searches that. */
final class OnDemand {
  final Backlog backlog;
  private final World world;
  private final Matches matches;
  private final Comeback comeback = new Comeback();
  private final List<Input> inputs = new ArrayList<>();

  /** The matches that stored rows made and that have yet to be adopted, or null. */
  private @Nullable Inheritance inheritance;

  /** How many matches are still to be found before the evaluation is over. */
  private int owed;

  /** Whether the evaluation at hand has made a batch, and whether the agenda may ignore matches. */
  private boolean announcing;

  private boolean vetoes;

  /** Whether it has changes whose matches, if any, the agenda will not hear of one by one. */
  private boolean unheard;

  /** The changes of one table. A fact's memo is its entry. */
  private record Input(Feed feed, Inbox inbox, Table table) {}

  private OnDemand(World world, Backlog backlog, Matches matches) {
    this.world = world;
    this.backlog = backlog;
    this.matches = matches;
    matches.agenda.passedLimit();
  }

  /** Takes over from nodes. */
  static OnDemand takeOver(Graph graph, Memory memory, Matches matches, Inheritance inheritance) {
    World world = new World(graph, memory.environment());
    world.createTruthTables();
    Score score = matches.agenda.score();
    if (score != null) {
      world.rankBy(score);
    }
    OnDemand taken = new OnDemand(world, new Backlog(world, matches), matches);
    for (Variable variable : world.variables()) {
      Feed feed = memory.feedOf(variable.step());
      Inbox inbox = new Inbox(Arrival.IN_ORDER, holderOf(variable.table()));
      feed.outlet().add(inbox);
      taken.inputs.add(new Input(feed, inbox, variable.table()));
    }
    taken.inheritance = inheritance;
    return taken;
  }

  /** Takes over from a speculation, with an inbox and a feed for each of its variables. */
  static OnDemand goOn(
      World world, Backlog backlog, Matches matches, List<Inbox> inboxes, Feed[] feeds) {
    OnDemand taken = new OnDemand(world, backlog, matches);
    for (int i = 0; i < feeds.length; i++) {
      Table table = world.variables().get(i).table();
      for (int index = 0; index < table.all().size(); index++) {
        Link fact = (Link) table.all().get(index).fact();
        fact.forget();
        fact.setMemo(table.all().get(index));
      }
      inboxes.get(i).setHolder(holderOf(table));
      taken.inputs.add(new Input(feeds[i], inboxes.get(i), table));
    }
    return taken;
  }

  static Holder holderOf(Table table) {
    return action -> {
      for (int i = 0; i < table.all().size(); i++) {
        Entry entry = table.all().get(i);
        if (entry.latest() == entry) {
          action.accept((Link) entry.fact());
        }
      }
    };
  }

  boolean isRanked() {
    return world.scores() != null;
  }

  void evaluate() {
    if (inheritance != null) {
      inherit(inheritance);
    }
    boolean arrivals = false;
    for (int i = 0; i < inputs.size(); i++) {
      arrivals |= take(inputs.get(i));
    }
    // A score may read what no pattern watches, so its changes need not be announced.
    if (arrivals && (isRanked() || world.environment().policy().rereads())) {
      world.reread(matches.agenda::foundStale);
    }
    if (world.commit()) {
      Veto veto = matches.agenda.veto();
      vetoes = veto != null;
      announcing |= backlog.add(veto);
      unheard |= vetoes;
      comeback.countEvaluation();
    }
    world.fillTruthTables();
    backlog.settle();
    findOwed();
  }

  /** Returns whether the changes can bring facts together that have not met before. */
  private static boolean take(Input input) {
    Inbox inbox = input.inbox;
    if (inbox.isEmpty()) {
      return false;
    }
    boolean arrivals = inbox.updates.size() + inbox.inserts.size() > 0 || !input.table.isJoined();
    for (Link fact = inbox.deletes.poll(); fact != null; fact = inbox.deletes.poll()) {
      input.table.delete((Entry) requireNonNull(fact.memo()), fact.cause());
    }
    for (Link fact = inbox.updates.poll(); fact != null; fact = inbox.updates.poll()) {
      input.table.update((Entry) requireNonNull(fact.memo()), fact.cause());
    }
    for (Link fact = inbox.inserts.poll(); fact != null; fact = inbox.inserts.poll()) {
      fact.setMemo(input.table.insert(fact, fact.cause()));
    }
    return arrivals;
  }

  /**
   * Conditions without keys must be asked before the facts change again: for as many matches as the
   * look-ahead, or for all if it depends on the time of a change whether a match is ignored.
   */
  private int owed() {
    if (!backlog.isKeyed() && vetoes) {
      if (!world.graph().isOfFactsAlone()) {
        return Integer.MAX_VALUE;
      }
      backlog.sift();
      return matches.hasQueued() ? 0 : 1;
    } else if (matches.hasQueued()) {
      return 0;
    }
    return !backlog.isKeyed()
        ? world.environment().policy().lookahead()
        : matches.agenda.awaitsMatches() ? 1 : 0;
  }

  private void findOwed() {
    unheard |= announcing && isRanked();
    if (unheard && matches.agenda.awaitsMatches() && backlog.hasNews()) {
      matches.agenda.expect();
    }
    unheard = false;
    if (isRanked()) {
      announcing = false;
      return;
    }
    owed = announcing ? Math.max(owed, owed()) : 0;
    for (; owed > 0; owed--) {
      Held match = backlog.next();
      if (match == null) {
        break;
      }
      matches.enqueue(match);
    }
    owed = 0;
    if (announcing && matches.hasQueued()) {
      matches.agenda.expect();
    }
    announcing = false;
  }

  private void inherit(Inheritance old) {
    if (world.now() == 0) {
      for (Input input : inputs) {
        Lane facts = input.inbox.inserts;
        for (Link fact = facts.poll(); fact != null; fact = facts.poll()) {
          fact.setMemo(input.table.adopt(fact, fact.stamp() < old.evaluated, null));
        }
      }
      world.tick();
    }
    world.fillTruthTables();
    Veto veto = matches.agenda.veto();
    world
        .environment()
        .withoutPause(
            () -> {
              old.handTo(world, backlog, veto);
              return true;
            });
    inheritance = null;
    vetoes = veto != null;
    announcing = !old.whole;
  }

  /**
   * Gives the matches over to stored rows, if that is due and loses none. It must follow an
   * evaluation, and is then to be closed.
   */
  @Nullable Rebuilt comeBack(Memory memory) {
    // A match that only waits its turn is soon let go, and earns no rows.
    int kept = backlog.followed() - (backlog.remembers() ? 0 : matches.queued());
    long rows = matches.agenda.allowsMoves() ? comeback.rows(world, kept) : 0;
    if (rows == 0 || !findRest()) {
      return null;
    }
    Rebuilt rebuilt = new Rebuilt(world.graph(), memory, matches);
    boolean moved = false;
    try {
      moved = rebuilt.fill(rows) && world.environment().withoutPause(() -> moveTo(rebuilt.inbox));
      comeback.hasTried(rows);
    } finally {
      if (!moved) {
        rebuilt.close();
      }
    }
    return moved ? rebuilt : null;
  }

  /** Finds the matches that wait, and tells whether those were no more than a look-ahead. */
  private boolean findRest() {
    int room = matches.hasQueued() ? 0 : world.environment().policy().lookahead();
    Deque<Held> found = new ArrayDeque<>();
    try {
      for (Held match = room > 0 ? backlog.next() : null;
          match != null;
          match = found.size() < room ? backlog.next() : null) {
        found.add(match);
      }
    } finally {
      // Of equal ranks, the agenda takes that first which it has been given last.
      (isRanked() ? found.descendingIterator() : found.iterator())
          .forEachRemaining(matches::enqueue);
    }
    return !backlog.mayHaveMore();
  }

  private boolean moveTo(Inbox stored) {
    Map<Link, Link> successors = backlog.pair(stored.inserts, world.entriesByValue());
    List<Link> held = matches.list();
    // A change that nobody has announced may hide a match, which must not notice it.
    if (!held.stream().allMatch(successors::containsKey)) {
      return false;
    }
    for (Link row = stored.inserts.poll(); row != null; row = stored.inserts.poll()) {
      matches.keep(row);
    }
    for (Link match : held) {
      Link successor = requireNonNull(successors.get(match));
      successor.setCause(match.cause());
      matches.replace(match, successor);
    }
    return true;
  }

  void close() {
    backlog.close();
    world.close();
    inputs.forEach(input -> input.feed.outlet().close(input.inbox));
  }
}
