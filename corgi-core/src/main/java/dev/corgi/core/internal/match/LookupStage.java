package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Slice;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Negation or existence of one pattern that is related by equalities only. It keeps no state: the
 * versions in a hash bucket tell whether, and since when, the condition holds for a key.
 *
 * <p>The entry at this position is the <em>decider</em>, the one fact whose coming or going made
 * the condition hold. A seed counts only where it is the decider, so each match comes once.
 */
final class LookupStage extends Stage {
  /** Past this many dead entries, a lagging reader no longer hears of those it never saw alive. */
  private static final int REMEMBERED_DEATHS = 4096;

  final FactCollection collection;
  private final Memory.Feed feed;
  private final Relations relations;
  private final boolean negated;
  private final Frame bucket = new Frame();

  LookupStage(Memory memory, Step step, int base, Stage[] path, Step.Exists exists) {
    super(memory, step, base, path);
    negated = exists.negated();
    feed = memory.open(requireNonNull(step.solePattern()).source());
    collection = feed.collection;

    relations = new Relations(this, collection);
  }

  /**
   * Tells whether a lookup among some stages needs a dead entry.
   *
   * @param floor the time back to which their reader looks
   * @param read the time up to which it has seen the collection
   */
  static boolean isNeeded(
      Stage[] stages, int base, FactCollection collection, Entry dead, long floor, long read) {
    boolean lookedUp = false;
    for (int i = base; i < stages.length; i++) {
      lookedUp |= stages[i] instanceof LookupStage lookup && lookup.collection == collection;
    }
    if (!lookedUp || dead.died() <= floor) {
      return false;
    }
    if (dead.born() <= read
        || collection.graveyard().size() <= REMEMBERED_DEATHS + 2 * collection.size()) {
      return true;
    }
    collection.noteForgotten(dead);
    return false;
  }

  @Override
  long catchUp(boolean prefixChanged) {
    feed.drain.run();
    if (prefixChanged || collection.changed() > advanced) {
      relations.sync(prefixChanged);
    }
    return collection.changed();
  }

  @Override
  void open(MatchIterator iterator, Frame frame) {
    frame.clear();
    relations.link.load(iterator.row, bucket.own, memory.scratchKey);
    Entry decider = decide(iterator.row, iterator.since, iterator.until);
    if (decider == null) {
      return;
    }
    Entry seed = iterator.fixed[position];
    boolean fresh = stamp(decider) > iterator.since;
    if (iterator.part < position) {
      frame.setOnly(negated ? Entry.UNIT : decider);
    } else if (iterator.part > position ? !fresh : fresh && (seed == null || seed == decider)) {
      frame.setOnly(decider);
    }
  }

  @Override
  boolean holds(Entry[] row, long from, long to, boolean live) {
    relations.link.load(row, bucket.own, memory.scratchKey);
    Entry decider = decide(row, from, to);
    return decider != null && stamp(decider) <= from;
  }

  @Override
  boolean mayAdmit(Entry[] row, long time) {
    relations.link.load(row, bucket.own, memory.scratchKey);
    return isOdd() || decide(row, time, time) != null;
  }

  @Override
  long stamp(Entry decider) {
    return negated && decider != Entry.UNIT ? decider.died() : decider.born();
  }

  @Override
  long firstStamp(Entry decider) {
    return stamp(decider);
  }

  @Override
  @Nullable Object cause(Entry[] row) {
    Entry decider = row[position];
    return negated ? causeOfDeath(decider) : decider.cause();
  }

  @Override
  Link link() {
    return relations.link;
  }

  @Override
  Optional<FactCollection> watched() {
    return Optional.of(collection);
  }

  @Override
  void seeds(long since, long until, Slice out) {
    changes(negated, since, until, out);
  }

  @Override
  boolean fix(Entry seed, MatchIterator iterator) {
    iterator.fixed[position] = seed;
    if (seed.isPurged()) {
      return false;
    }
    relations.link.loadOwn(seed, bucket.own);
    return isOdd() || decide(iterator.row, iterator.since, iterator.until) == seed;
  }

  /** Offers the earlier facts for which the condition may have failed since a time. */
  void forEachDisturbed(long since, Consumer<Entry> action) {
    Frame changes = new Frame();
    changes(!negated, since, Entry.NEVER, changes);
    int earlier = strategy.reads()[0];
    Link link = requireNonNull(linkTo(earlier));
    Entry[] row = new Entry[position + 1];
    long now = memory.clock.now();
    while (changes.size() > 0) {
      row[position] = changes.take();
      if (row[position].isPurged()) {
        continue;
      }
      relations.link.loadOwn(row[position], bucket.own);
      if (!isOdd() && (negated ? wasBlocked(row, since) : isSupported(row, since, now))) {
        continue;
      }
      link.partners(row[position], position, memory).forEach(action);
    }
  }

  private boolean wasBlocked(Entry[] row, long time) {
    return decide(row, time, time) == null;
  }

  private boolean isSupported(Entry[] row, long from, long to) {
    Entry decider = decide(row, from, to);
    return decider != null && decider.born() <= from;
  }

  private void changes(boolean deaths, long since, long until, Slice out) {
    if (!deaths) {
      collection.view(out);
      out.keepBornIn(since, until);
    } else if (collection.graveyard().isEmpty()) {
      out.clear();
    } else {
      out.set(
          collection
              .graveyard()
              .subList(collection.firstDeathAfter(since), collection.firstDeathAfter(until)));
    }
  }

  private boolean isOdd() {
    return !relations.link.isComplete(bucket.own);
  }

  /** Returns the decider for the loaded probe, or null if the condition fails at {@code until}. */
  private @Nullable Entry decide(Entry[] row, long since, long until) {
    if (!relations.link.findByHash(bucket.own, bucket)) {
      collection.view(bucket);
    }
    bucket.keepBornIn(-1, collection.bornUpTo(until));
    Entry decider = null;
    long reach = 0;
    for (int i = bucket.from; i < bucket.to; i++) {
      Entry entry = bucket.items[i];
      if (entry.isPurged() || entry.died() <= since || !relations.relate(row, bucket.own, entry)) {
        continue;
      }
      if (negated) {
        if (entry.died() > until) {
          return null;
        }
        decider = decider == null ? entry : decider;
      } else {
        // Versions come by birth, so a gap in the support shows as one born past the reach so far.
        if (decider == null || (entry.born() > reach && collection.forgotten() <= since)) {
          decider = entry;
        }
        reach = Math.max(reach, entry.died());
        if (reach > until) {
          // Where the support is old, any old fact will do, and a network would hold a current one.
          return entry.born() <= since ? entry : decider;
        }
      }
    }
    return !negated ? null : decider == null ? Entry.UNIT : decider;
  }

  @Override
  @Nullable Link linkTo(int earlier) {
    return relations.to(earlier);
  }

  @Override
  void sweep(boolean force) {
    collection.sweep(force);
  }

  @Override
  void close() {
    feed.close();
  }
}
