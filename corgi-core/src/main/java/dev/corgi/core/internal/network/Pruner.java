package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Tuning;
import dev.corgi.core.internal.index.Candidates;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a node indexes the tuples that it would scan, and keeps those indexes until the end
 * of the phase. Reading all keys costs a few scans, so it waits until as many are done or certain.
 */
final class Pruner {
  private final Environment environment;
  private final Supplier<JoinKeys> keySource;
  private @Nullable JoinKeys keys;
  private @Nullable Map<Object, Side> sides;

  /** One bucket, or all of one side of a sorted index. */
  private static final class Side {
    long scanned;

    /** As {@link Candidates#costOf}; the least possible until that has been asked. */
    int cost = Candidates.COST_OF_KEY;

    boolean tried;
    @Nullable Candidates index;
  }

  Pruner(Supplier<JoinKeys> keys, Environment environment) {
    keySource = keys;
    this.environment = environment;
  }

  JoinKeys keys() {
    keys = keys != null ? keys : keySource.get();
    return keys;
  }

  /**
   * Tells whether a side could be worth an index.
   *
   * @param probes how many tuples of the other side wait, with the present one
   */
  boolean isOfUse(int size, int probes) {
    Tuning tuning = environment.tuning();
    return size > tuning.fewCandidates() * 2L
        && probes > tuning.scansPerMapping() * 2L
        && keys().prunes();
  }

  /** Counts some tuples that have been scanned, as a guess at how many more will be. */
  void charge(Object side, long tuples) {
    sideOf(side).scanned += tuples;
  }

  /** Takes note of how many tuples are yet to be scanned, where that is certain. */
  void expect(Object side, long tuples) {
    sideOf(side).scanned = tuples;
  }

  private Side sideOf(Object side) {
    sides = sides != null ? sides : new IdentityHashMap<>(4);
    return sides.computeIfAbsent(side, key -> new Side());
  }

  /** Returns the index of a bucket, or null if it is better scanned. */
  @Nullable Candidates indexOf(Bucket bucket, boolean ofFacts) {
    return indexOf(bucket, bucket.size(), bucket::toArray, ofFacts);
  }

  /** The same for any tuples. Those that are not of one bucket can be probed from any place on. */
  @Nullable Candidates indexOf(
      Object key, int size, Supplier<StagedTuple[]> tuples, boolean ofFacts) {
    Side side = sideOf(key);
    double unit = (double) environment.tuning().scansPerMapping() * size;
    if (!side.tried && side.scanned >= side.cost * unit) {
      StagedTuple[] all = tuples.get();
      side.cost = Candidates.costOf(keys(), all, ofFacts, environment);
      if (side.scanned < side.cost * unit) {
        return null;
      }
      Candidates index =
          new Candidates(keys(), all, ofFacts, !(key instanceof Bucket), environment);
      side.index = index.isUseless() && environment.tuning().fewCandidates() > 0 ? null : index;
      side.tried = true;
    }
    return side.index;
  }

  /** Takes note that a side has got another tuple. */
  void forget(Object side) {
    if (sides != null) {
      sides.remove(side);
    }
  }

  void forgetAll() {
    sides = null;
  }
}
