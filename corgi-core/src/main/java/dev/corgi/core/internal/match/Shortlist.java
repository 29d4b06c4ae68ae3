package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The facts of each earlier variable that get as far as one step, by the equality keys with which
 * they arrive there. In {@code A() not B(x == A.x) Clock()} a new Clock then meets the few As that
 * nothing blocks, where it would otherwise try them all. In a nested group the list also has the
 * cells that get as far.
 *
 * <p>The list may hold too much, and iteration still tests every candidate. It is made once changes
 * at the step have wasted as much as making it costs, and dropped when keeping it up costs more
 * than that between two uses. So it never takes more than a few times the work that is done without
 * it, nor more than linear memory.
 */
final class Shortlist {
  /** A change that meets up to this many dead ends has wasted nothing. */
  static final int FREE_DEAD_ENDS = 16;

  private static final int MIN_PRICE = 256;

  /** What listing a fact costs, in the steps of an iterator. */
  private static final int LISTING_STEPS = 2;

  private static final int MAX_LISTINGS_PER_FACT = 4;

  private final Stage stage;
  private final MatchIterator iterator;
  private final Probe probe = new Probe();

  /**
   * The step's group, if the prefixes are more than joins on its own keys. One list then serves the
   * cells that there are, and the next that is computed outdates it.
   */
  private final @Nullable GroupStage<?> group;

  private final boolean readsOuterFacts;

  /** The cells for which some prefix gets as far, if prefixes read outer facts. */
  private Set<GroupCell> arriving = Set.of();

  private long computations;
  private @Nullable Link keys;
  private @Nullable Map<Long, Bucket> buckets;
  private long madeAt;
  private long keyMoves;
  private long listings;
  private long price = MIN_PRICE;
  private long wasted;

  /** The steps that making the list took, and that keeping it up has taken since its last use. */
  private long cost;

  private long upkeep;

  /** The entries of one variable under one hash. An iterator may be walking the array. */
  private static final class Bucket {
    Entry[] sorted = {};
    final List<Entry> added = new ArrayList<>(1);
  }

  Shortlist(Stage stage) {
    this.stage = stage;
    iterator = stage.newIterator();
    iterator.later.ignoreLastStep();
    List<Stage> prefix = Arrays.asList(stage.path).subList(stage.base, stage.position);
    boolean keysDecide =
        prefix.stream().allMatch(step -> step instanceof JoinStage && !step.strategy.isLive());
    group = keysDecide ? null : stage.enclosing;
    readsOuterFacts =
        prefix.stream()
            .flatMapToInt(step -> Arrays.stream(step.strategy.reads()))
            .anyMatch(read -> read < stage.base);
    Link link = stage.link();
    boolean mayReadOuterFacts = stage.base > 0 && stage.strategy.isLive();
    keys = link != null && link.hasEquality() && !mayReadOuterFacts ? link : null;
  }

  void charge(long deadEnds) {
    wasted += deadEnds;
  }

  /** Makes the list if that is due, for an iterator that sees the facts as of a time. */
  void prepare(long time) {
    if (wasted < price || stage.path[stage.position - 1].changed > time) {
      return;
    }
    long stale = buckets == null ? Long.MAX_VALUE : listings;
    buckets = new HashMap<>();
    arriving = new LinkedHashSet<>();
    madeAt = time;
    keyMoves = stage.memory.clock.keyMoves();
    listings = 0;
    upkeep = 0;
    computations = group == null ? 0 : group.computations;
    cost = Math.max(MIN_PRICE, listForCells(() -> iterator.startOnOldPrefixes(time), 4 * wasted));
    boolean helped = buckets != null && listings < stale / 2;
    price = 2 * (helped ? cost : wasted);
    wasted = 0;
  }

  /** Lists the facts of the prefixes that are new since the step last advanced. */
  void catchUp() {
    dropIfOutdated();
    if (buckets != null) {
      long now = stage.memory.clock.now();
      upkeep +=
          listForCells(
              () -> iterator.startRehearsal(stage.advanced, now, stage.position - 1),
              2 * cost - upkeep);
    }
  }

  private void dropIfOutdated() {
    if (keyMoves != stage.memory.clock.keyMoves()
        || (group != null && computations != group.computations)) {
      drop();
    }
  }

  private void drop() {
    buckets = null;
    arriving = Set.of();
  }

  /** Offers the waiting cells whose prefixes may reach this step, unless there is no telling. */
  boolean forEachCell(Consumer<GroupCell> action) {
    dropIfOutdated();
    if (buckets == null || !readsOuterFacts) {
      return false;
    }
    upkeep = 0;
    arriving.removeIf(cell -> !cell.entered);
    arriving.stream().filter(cell -> cell.waiting).forEach(action);
    return true;
  }

  /**
   * Shows the facts at an earlier position that may reach a seed of this step, unless there is no
   * telling.
   */
  boolean view(int position, Entry seed, long time, Slice out) {
    dropIfOutdated();
    if (keys != null) {
      keys.loadOwn(seed, probe);
    }
    if (buckets == null || time < madeAt || (keys != null && probe.odd)) {
      return false;
    }
    upkeep = 0;
    Bucket bucket = buckets.get(keyOf(position));
    if (bucket != null) {
      sort(bucket);
    }
    if (bucket == null || bucket.sorted.length == 0) {
      buckets.remove(keyOf(position));
      out.clear();
    } else {
      out.set(bucket.sorted, 0, bucket.sorted.length);
    }
    return true;
  }

  /** Starts the iterator for each cell whose facts matter, or else once, and lists all. */
  private long listForCells(Runnable start, long allowance) {
    if (group == null || !readsOuterFacts) {
      start.run();
      return listAll(allowance, null);
    }
    long steps = group.cells.size();
    for (GroupCell cell : group.cells.rows()) {
      if (buckets != null && group.isCurrent(cell)) {
        System.arraycopy(cell.entries, 0, iterator.row, 0, stage.base);
        start.run();
        steps += listAll(allowance - steps, cell);
      }
    }
    return steps;
  }

  /** Lists what the iterator finds, or gives the list up. Returns the steps that it took. */
  private long listAll(long allowance, @Nullable GroupCell cell) {
    Memory memory = stage.memory;
    boolean troubled = memory.troubled;
    memory.troubled = false;
    long room = MIN_PRICE;
    for (int position = stage.base; position < stage.position; position++) {
      room +=
          stage.path[position] instanceof JoinStage join
              ? (long) MAX_LISTINGS_PER_FACT * join.collection.size()
              : 0;
    }
    long before = listings;
    long steps = 0;
    MatchIterator.Outcome outcome = null;
    while (buckets != null && outcome != MatchIterator.Outcome.DONE) {
      outcome = iterator.next();
      boolean listed = outcome != MatchIterator.Outcome.MATCH || list(iterator.row, buckets);
      if (outcome == MatchIterator.Outcome.MATCH && cell != null) {
        arriving.add(cell);
      }
      steps = iterator.steps() + LISTING_STEPS * (listings - before);
      // Where users' code threw, the iterator passed a prefix over.
      if (!listed
          || steps > allowance
          || listings > room
          || memory.troubled
          || memory.isInterrupted()) {
        drop();
        iterator.stop();
      }
    }
    memory.troubled = troubled;
    return steps;
  }

  /** Returns false at an odd key, after which the list is made without keys. */
  private boolean list(Entry[] row, Map<Long, Bucket> into) {
    if (keys != null) {
      keys.load(row, probe, stage.memory.scratchKey);
      if (probe.odd) {
        keys = null;
        return false;
      }
    }
    for (int position = stage.base; position < stage.position; position++) {
      if (stage.path[position] instanceof JoinStage) {
        List<Entry> added = into.computeIfAbsent(keyOf(position), key -> new Bucket()).added;
        if (added.isEmpty() || added.get(added.size() - 1) != row[position]) {
          added.add(row[position]);
          listings++;
        }
      }
    }
    return true;
  }

  private long keyOf(int position) {
    return (long) (keys == null ? 0 : keys.hash(probe)) * stage.position + position;
  }

  private void sort(Bucket bucket) {
    if (bucket.added.isEmpty()) {
      return;
    }
    List<Entry> all = new ArrayList<>(Arrays.asList(bucket.sorted));
    all.addAll(bucket.added);
    all.sort(Entry.ARRIVAL);
    int kept = 0;
    for (int i = 0; i < all.size(); i++) {
      Entry entry = all.get(i);
      if (!entry.isPurged() && (kept == 0 || all.get(kept - 1) != entry)) {
        all.set(kept++, entry);
      }
    }
    listings -= all.size() - kept;
    bucket.sorted = all.subList(0, kept).toArray(Entry[]::new);
    bucket.added.clear();
  }
}
