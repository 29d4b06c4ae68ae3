package dev.corgi.core.internal.demand;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Search;
import dev.corgi.core.internal.store.Lane;
import dev.corgi.core.internal.store.Link;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The batches of one graph that have yet to be searched, and the matches delivered so far. */
public final class Backlog {

  private final World world;
  private final Keeper keeper;
  private final Search search;
  private final Changes changes;
  private final Ledger ledger = new Ledger();
  private final Spent spent;
  private final Schedule schedule;
  private final Deque<Held> suspects = new ArrayDeque<>();

  /** Whether every match is kept, because the search of a change may also find old ones. */
  private final boolean remembers;

  private final boolean joinsOnly;
  private @Nullable Bequest bequest;
  private @Nullable Sieve sieve;
  private boolean sifting;
  private @Nullable Search checker;

  private @Nullable Veto lastVeto;
  private long checked;
  private long delivered;

  public Backlog(World world, Keeper keeper) {
    this.world = world;
    this.keeper = keeper;
    search = Search.of(world, world.graph());
    changes = new Changes(world);
    spent = new Spent(world.graph());
    boolean ranked = world.scores() != null;
    remembers = remembers(world.graph(), ranked);
    Post post = new Post();
    schedule =
        ranked
            ? new ByRank(world, ledger, keeper, post, changes.order)
            : new InTurn(world, search, post);
    joinsOnly = world.variables().stream().allMatch(variable -> variable.table().isJoined());
  }

  /** Tells whether a graph would keep every match that it has delivered. */
  public static boolean remembers(Graph graph, boolean ranked) {
    return ranked || !graph.isExact();
  }

  public boolean remembers() {
    return remembers;
  }

  /** Tells whether it matters not when a match is searched for. */
  public boolean isKeyed() {
    return search.isKeyed();
  }

  public boolean mayHaveMore() {
    return !schedule.isEmpty() || bequest != null || oldestSifted() != Long.MAX_VALUE;
  }

  public long delivered() {
    return delivered;
  }

  /** Takes the present as the time from which changes are followed. */
  public void begin() {
    checked = world.now();
  }

  /** Makes every present match wait, but those that have been adopted. */
  public void addEveryMatch(@Nullable Veto veto) {
    schedule.add(Batch.whole(world.now(), veto));
  }

  /**
   * Makes some stored rows wait ahead of all batches. They must be present matches, of a graph of
   * facts alone.
   */
  public void bequeath(Deque<Link> rows, Function<Row, @Nullable Entry> entries) {
    bequest = new Bequest(world, rows, entries);
  }

  /**
   * Takes over a match that stored rows have made, before {@link #begin}.
   *
   * @param entries gives the entry of a position's fact, or null if it is gone
   * @param renewed whether it is known to have been renewed since it was delivered
   * @return its successor, or null if it no longer holds
   */
  public @Nullable Held adopt(
      Link match, Function<Row, @Nullable Entry> entries, boolean renewed, @Nullable Veto veto) {
    Search now = checker();
    Found found = now.recognise(match, entries, 0);
    for (int equal = 1; found != null && ledger.find(found) != null; equal++) {
      found = now.recognise(match, entries, equal);
    }
    if (found == null) {
      return null;
    }
    boolean changed = renewed || found.newest() > 0 || now.sawOtherValues();
    return adopt(found, changed && !keeper.isWaiting(match), veto);
  }

  /**
   * The same for a match that is known to hold, and has no computed value. It asks no condition.
   */
  public Held adopt(Link match, Function<Row, @Nullable Entry> entries) {
    return adopt(requireNonNull(checker().identify(match, entries, 0)), false, null);
  }

  private Held adopt(Found found, boolean due, @Nullable Veto veto) {
    Held held = new Held(found, delivered++);
    held.due = due;
    held.seen = held.due ? 0 : world.now();
    ledger.add(held);
    ledger.index();
    if (held.due) {
      schedule.renewed(held, veto);
    }
    return held;
  }

  /** Returns about how many delivered matches are kept. */
  public int followed() {
    return ledger.followed();
  }

  /** Returns the stored rows that stand for delivered matches, by those. Nothing may be due. */
  public Map<Link, Link> pair(Lane stored, Function<Row, @Nullable Entry> entries) {
    ledger.index();
    Search now = checker();
    boolean mayRepeat =
        world.graph().steps().stream().anyMatch(step -> step.kind() instanceof Step.Expand);
    MatchTable met = new MatchTable();
    Map<Link, Link> pairs = new IdentityHashMap<>(ledger.followed());
    for (Link row = stored.first(); row != null; row = row.nextStaged()) {
      Found found = now.identify(row, entries, 0);
      for (int equal = 1; found != null && met.find(found) != null; equal++) {
        found = now.identify(row, entries, equal);
      }
      if (mayRepeat && found != null) {
        met.put(new Held(found, 0));
      }
      Held match = found == null ? null : ledger.find(found);
      if (match != null) {
        pairs.put(match, row);
      }
    }
    return pairs;
  }

  private Search checker() {
    Search now = checker != null ? checker : Search.of(world, world.graph());
    checker = now;
    now.startAtPresent();
    return now;
  }

  /**
   * Takes note of the changes of the present time. {@link #settle} must follow.
   *
   * @return whether they may have made a match
   */
  public boolean add(@Nullable Veto veto) {
    long now = world.now();
    ledger.index();
    lastVeto = veto;
    if (ledger.followed() > 0 || sieve != null) {
      changes.findSuspects(this::suspect);
    }
    if (veto != null) {
      search.setContinuous();
      if (bequest != null) {
        bequest.setContinuous();
      }
      if (changes.isAnyIgnored(checker(), veto)) {
        schedule.passedOver();
      }
    }
    int[] parts = changes.positions(checker(), veto);
    if (parts.length > 0) {
      schedule.add(new Batch(now, parts, veto));
    }
    return parts.length > 0;
  }

  private void suspect(@Nullable Entry fact) {
    ledger.suspect(fact, suspects);
    if (sieve != null) {
      sieve.suspect(fact);
    }
  }

  /** Withdraws or renews the delivered matches that have been changed. It can be called again. */
  public void settle() {
    Search now = suspects.isEmpty() ? null : checker();
    for (Held match = suspects.peek(); now != null && match != null; match = suspects.peek()) {
      Found found = match.followed ? now.follow(match.found, checked) : null;
      suspects.remove();
      match.suspect = false;
      if (found != null) {
        renew(match, found);
      } else if (match.followed) {
        ledger.remove(match);
        keeper.withdraw(match);
      }
    }
    if (sieve != null) {
      sieve.settle(checked);
    }
    checked = world.now();
    tidy();
  }

  private void renew(Held match, Found found) {
    if (!found.differsFrom(match.found)) {
      return;
    } else if (keeper.isWaiting(match)) {
      match.seen = world.now();
      match.take(found);
      keeper.renewed(match);
      if (world.scores() == null) {
        keeper.touched(match);
      }
    } else {
      boolean wasDue = match.due;
      match.due = true;
      match.found = found;
      if (!wasDue) {
        schedule.renewed(match, lastVeto);
      }
    }
  }

  private void tidy() {
    spent.expire(oldest());
    world.trim(oldestUnchecked() - 1);
  }

  private long oldest() {
    return Math.min(oldestUnchecked(), oldestSifted());
  }

  private long oldestUnchecked() {
    return bequest != null ? bequest.batch.time() : schedule.oldest();
  }

  private long oldestSifted() {
    return sieve == null ? Long.MAX_VALUE : sieve.oldest();
  }

  /**
   * Searches the open batches now, as far as the budget allows. The graph must be of facts alone.
   */
  public void sift() {
    Sieve found = sieve != null ? sieve : new Sieve(world);
    sieve = found;
    sifting = true;
    try {
      if (!found.isFull()) {
        schedule.next();
      }
    } finally {
      sifting = false;
      found.seal();
    }
  }

  /** Returns the next match, new or delivered before, or null. It is kept until it is released. */
  public @Nullable Held next() {
    while (bequest != null) {
      Found found = bequest.poll();
      if (found == null) {
        bequest = null;
        tidy();
        break;
      }
      Held match = deliver(found, bequest.batch);
      if (match != null) {
        return match;
      }
    }
    for (long time = oldestSifted(); time != Long.MAX_VALUE; time = oldestSifted()) {
      ledger.index();
      Found found = requireNonNull(sieve).poll();
      Held match = found == null ? null : deliver(found, Batch.whole(time, null));
      if (match != null) {
        return match;
      }
    }
    return schedule.next();
  }

  /** Tells whether the present time has made or renewed any match. */
  public boolean hasNews() {
    Search present = Search.of(world, world.graph());
    for (int position : changes.positions(checker(), null)) {
      present.start(world.now(), position);
      if (present.advance()) {
        return true;
      }
    }
    return false;
  }

  private final class Post implements InTurn.Courier {
    @Override
    public @Nullable Held deliver(Found found, Batch batch) {
      return Backlog.this.deliver(found, batch);
    }

    @Override
    public boolean isSated() {
      return sifting && requireNonNull(sieve).isFull();
    }

    @Override
    public void beginPart() {
      ledger.index();
    }

    @Override
    public void endBatch() {
      if (sifting) {
        requireNonNull(sieve).seal();
      }
      tidy();
    }
  }

  private @Nullable Held deliver(Found found, Batch batch) {
    Held known = ledger.find(found);
    long seen = known != null ? known.seen : spent.seen(found);
    boolean fresh = known == null && seen == Spent.NEVER;
    if (!fresh && (batch.time() <= seen || (known != null && remembers && !known.due))) {
      return null;
    }
    boolean rejected = batch.veto() != null && batch.veto().rejects(found, fresh);
    if (rejected && !remembers) {
      return null;
    } else if (sifting) {
      requireNonNull(sieve).add(found, batch.time());
      return null;
    }
    Held match = known != null ? known : new Held(found, delivered);
    delivered++;
    match.batch = batch.time();
    match.seen = world.now();
    match.due = false;
    if (match != known) {
      ledger.add(match);
    } else if (!rejected) {
      match.take(found);
      keeper.renewed(match);
    }
    return rejected ? null : match;
  }

  /**
   * Does what {@link #release} and {@link #next} would, where one object can stand for both
   * matches.
   *
   * @return false if it has done nothing
   */
  public boolean moveOn(Held match) {
    boolean forgettable =
        !remembers && match.batch == world.now() && ledger.canReuse(match) && spent.isEmpty();
    Found next =
        forgettable && sieve == null && bequest == null ? schedule.nextAtOnce(match.found) : null;
    if (next != null) {
      match.take(next);
      match.ordinal = delivered++;
    }
    return next != null;
  }

  /** Takes note that the host need not hear of a match again. */
  public void release(Held match) {
    if (remembers || !match.followed) {
      return;
    }
    boolean laterBatches = match.seen > match.batch && oldest() <= match.seen;
    if (laterBatches && (!joinsOnly || match.batch == 0 || match.found.newest() > match.batch)) {
      spent.put(match.found, match.seen);
    }
    ledger.remove(match);
  }

  /**
   * Drops the matches that have not been delivered.
   *
   * @param renewable false if, where it can be told, no update is to bring them back
   */
  public void skip(boolean renewable) {
    close();
    bequest = null;
    schedule.clear();
    if (renewable) {
      schedule.passedOver();
    }
    tidy();
  }

  /** Gives back the budget of the matches that were sifted. */
  public void close() {
    if (sieve != null) {
      sieve.clear();
    }
  }
}
