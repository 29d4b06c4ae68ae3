package dev.corgi.core.internal.demand;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Variable;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Search;
import dev.corgi.core.internal.store.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The batches of one graph that have yet to be searched, and the matches delivered so far. */
public final class Backlog {
  private static final int[] WHOLE = {Search.EVERY_MATCH};

  private final World world;
  private final Keeper keeper;
  private final Search search;
  private final Ledger ledger = new Ledger();
  private final Deque<Batch> batches = new ArrayDeque<>();
  private final Deque<Held> suspects = new ArrayDeque<>();

  /** Whether every match is kept, because the search of a change may also find old ones. */
  private final boolean remembers;

  private final boolean joinsOnly;
  private @Nullable Search checker;
  private int @Nullable [] positions;

  /** The part of the oldest batch that is being searched, or -1. */
  private int part = -1;

  private long checked;
  private long delivered;

  /** The positions that a time has changed, in the order of their parts. */
  private record Batch(long time, int[] parts, @Nullable Veto veto) {}

  public Backlog(World world, Keeper keeper) {
    this.world = world;
    this.keeper = keeper;
    search = Search.of(world, world.graph());
    remembers = !search.isExact();
    joinsOnly = world.variables().stream().allMatch(variable -> variable.table().isJoined());
  }

  /** Tells whether it matters not when a match is searched for. */
  public boolean isKeyed() {
    return search.isKeyed();
  }

  public boolean mayHaveMore() {
    return !batches.isEmpty();
  }

  public long delivered() {
    return delivered;
  }

  /** Makes every present match wait, but those that have been adopted. */
  public void begin(@Nullable Veto veto) {
    checked = world.now();
    batches.add(new Batch(world.now(), WHOLE, veto));
  }

  /**
   * Takes over a match that stored rows have made, before {@link #begin}.
   *
   * @param entries gives the entry of a position's fact, or null if it is gone
   * @param renewed whether it is known to have been renewed since it was delivered
   * @return its successor, or null if it no longer holds
   */
  public @Nullable Held adopt(Link match, Function<Row, @Nullable Entry> entries, boolean renewed) {
    Search now = checker();
    Found found = now.recognise(match, entries, 0);
    for (int equal = 1; found != null && ledger.find(found) != null; equal++) {
      found = now.recognise(match, entries, equal);
    }
    if (found == null) {
      return null;
    }
    Held held = new Held(found, delivered++);
    held.due = (renewed || found.newest() > 0 || now.sawOtherValues()) && !keeper.isWaiting(match);
    held.seen = held.due ? 0 : world.now();
    ledger.add(held);
    ledger.index();
    return held;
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
    if (ledger.followsAny()) {
      findSuspects(now);
    }
    if (veto != null) {
      search.setContinuous();
    }
    int[] parts = changedPositions(veto);
    if (parts.length > 0) {
      batches.add(new Batch(now, parts, veto));
    }
    return parts.length > 0;
  }

  private void findSuspects(long now) {
    for (Variable variable : world.variables()) {
      if (variable.table().changed() != now) {
        continue;
      } else if (!variable.table().isJoined()) {
        ledger.suspect(null, suspects);
        return;
      }
      variable.table().departures(now, (entry, cause) -> ledger.suspect(entry, suspects));
    }
  }

  private int[] changedPositions(@Nullable Veto veto) {
    Search present = checker();
    int[] all = positions != null ? positions : partOrder();
    positions = all;
    int[] parts = new int[all.length];
    int count = 0;
    boolean wanted = veto == null || remembers;
    for (int position : all) {
      if (present.isChanged(position, cause -> false)) {
        parts[count++] = position;
        wanted = wanted || present.isChanged(position, requireNonNull(veto)::rejectsAll);
      }
    }
    return Arrays.copyOf(parts, wanted ? count : 0);
  }

  /** A stored node passes on the rows of its own changes before those of its prefixes. */
  private int[] partOrder() {
    List<Integer> order = new ArrayList<>();
    for (Step step : world.graph().steps()) {
      if (step.arrival() == Arrival.REVERSED) {
        Collections.reverse(order);
      }
      order.add(0, step.position());
    }
    if (world.graph().arrival() == Arrival.REVERSED) {
      Collections.reverse(order);
    }
    return order.stream().mapToInt(Integer::intValue).toArray();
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
    } else {
      match.due = true;
      match.found = found;
    }
  }

  private void tidy() {
    long oldest = batches.isEmpty() ? world.now() + 1 : batches.getFirst().time;
    ledger.expire(oldest);
    world.trim(oldest - 1);
  }

  /** Returns the next match, new or delivered before, or null. It is kept until it is released. */
  public @Nullable Held next() {
    for (Batch batch = batches.peek(); batch != null; batch = batches.peek()) {
      while (part >= 0 && search.advance()) {
        Held match = deliver(search.row(), batch);
        if (match != null) {
          return match;
        }
      }
      if (part + 1 < batch.parts.length) {
        ledger.index();
        search.start(batch.time, batch.parts[part + 1]);
        part++;
      } else {
        batches.remove();
        part = -1;
        tidy();
      }
    }
    return null;
  }

  private @Nullable Held deliver(Found found, Batch batch) {
    Held known = ledger.find(found);
    if (known != null && (batch.time <= known.seen || (remembers && !known.due))) {
      return null;
    }
    boolean rejected = batch.veto != null && batch.veto.rejects(found, known == null);
    if (rejected && !remembers) {
      return null;
    }
    Held match = known != null && known.followed ? known : new Held(found, delivered);
    delivered++;
    match.batch = batch.time;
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

  /** Takes note that the host need not hear of a match again. */
  public void release(Held match) {
    if (remembers || !match.followed) {
      return;
    }
    boolean laterBatches =
        match.seen > match.batch && !batches.isEmpty() && batches.getFirst().time <= match.seen;
    if (laterBatches && (!joinsOnly || match.batch == 0 || match.found.newest() > match.batch)) {
      ledger.spend(match);
    } else {
      ledger.remove(match);
    }
  }

  /** Drops the matches that have not been delivered. */
  public void skip() {
    batches.clear();
    part = -1;
    tidy();
  }
}
