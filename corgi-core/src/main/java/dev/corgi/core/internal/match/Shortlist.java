package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The facts of each earlier variable that get as far as one step, by the equality keys with which
 * they arrive there. In {@code A() not B(x == A.x) Clock()} a new Clock then meets the few As that
 * nothing blocks, where it would otherwise try them all.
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
    Link link = stage.link();
    boolean mayReadOuterFacts = stage.base > 0 && stage.strategy.isLive();
    keys = link != null && link.hasEquality() && !mayReadOuterFacts ? link : null;
  }

  /**
   * Tells whether a step can have a list. In a nested group one list serves all outer facts, so the
   * steps before it must be joins that the group's own keys decide.
   */
  static boolean suits(Stage stage) {
    return stage.base == 0
        || Arrays.stream(stage.path, stage.base, stage.position)
            .allMatch(earlier -> earlier instanceof JoinStage && !earlier.strategy.isLive());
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
    madeAt = time;
    keyMoves = stage.memory.clock.keyMoves();
    listings = 0;
    upkeep = 0;
    iterator.startOnOldPrefixes(time);
    cost = Math.max(MIN_PRICE, listAll(4 * wasted));
    boolean helped = buckets != null && listings < stale / 2;
    price = 2 * (helped ? cost : wasted);
    wasted = 0;
  }

  /** Lists the facts of the prefixes that are new since the step last advanced. */
  void catchUp() {
    if (buckets != null) {
      iterator.startRehearsal(stage.advanced, stage.memory.clock.now(), stage.position - 1);
      upkeep += listAll(2 * cost - upkeep);
    }
  }

  /**
   * Shows the facts at an earlier position that may reach a seed of this step, unless there is no
   * telling.
   */
  boolean view(int position, Entry seed, long time, Slice out) {
    if (keyMoves != stage.memory.clock.keyMoves()) {
      buckets = null;
    }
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

  /** Lists what the iterator finds, or gives the list up. Returns the steps that it took. */
  private long listAll(long allowance) {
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
      steps = iterator.steps() + LISTING_STEPS * (listings - before);
      // Where users' code threw, the iterator passed a prefix over.
      if (!listed
          || steps > allowance
          || listings > room
          || memory.troubled
          || memory.isInterrupted()) {
        buckets = null;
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
