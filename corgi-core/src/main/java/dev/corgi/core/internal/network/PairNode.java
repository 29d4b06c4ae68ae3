package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.HashIndex;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A node that stores a row for each pair of a prefix and a fact that match. The children of a
 * prefix are in the order of the facts' bucket, and those of a fact in the order of the prefixes',
 * so that an update can merge either with its bucket in one pass.
 */
abstract class PairNode extends PatternNode {
  private final HashIndex hashes;
  private final boolean verifies;

  PairNode(Step step, Producer before, Environment environment, AlphaMemory alpha) {
    super(step, before, environment, alpha, new HashIndex());
    hashes = (HashIndex) index;
    verifies = environment.policy().verifies();
  }

  /** Takes a new pair. */
  abstract void added(BetaTuple pair);

  /** Takes a pair that still matches after an update of its fact. */
  abstract void keptByFact(BetaTuple pair);

  /** Takes a pair that still matches after an update of its prefix. */
  abstract void keptByPrefix(BetaTuple pair);

  /** Takes a pair that has left its parents. */
  abstract void removed(BetaTuple pair);

  /** Tells whether a changed fact leaves alone the prefixes whose update is still to come. */
  abstract boolean skipsUpdatedPrefixes();

  final void add(
      BetaTuple prefix,
      StagedTuple fact,
      @Nullable BetaTuple beforeInPrefix,
      @Nullable BetaTuple beforeInFact) {

    added(BetaTuple.of(prefix, fact, beforeInPrefix, beforeInFact));
  }

  final void remove(BetaTuple pair) {

    pair.detach();
    removed(pair);
  }

  final void removeChildren(StagedTuple tuple) {
    for (BetaTuple pair = tuple.firstChild(); pair != null; pair = tuple.firstChild()) {
      remove(pair);
    }
  }

  final void deleteFacts() {
    for (StagedTuple fact = facts.deletes.first(); fact != null; fact = facts.deletes.first()) {
      unfile(fact);
      removeChildren(fact);
      facts.deletes.poll();
    }
  }

  @Override
  void deletePrefix(BetaTuple prefix) {

    unfile(prefix);
    removeChildren(prefix);
  }

  final void refileUpdatedFacts() {
    for (StagedTuple fact = facts.updates.first(); fact != null; fact = fact.nextStaged()) {
      hashes.refile(fact, tests.keyOfFact(fact), true);
      BetaTuple pair = fact.firstChild();
      if (pair != null && (prefixes.updates.size() > 0 || !areApart(fact, pair.prefix()))) {
        movePairsLast(fact);
      }
    }
  }

  @Override
  public final void moveLast(StagedTuple fact, @Nullable Object key) {
    hashes.refile(fact, key, true);
    movePairsLast(fact);
  }

  /** Tells whether a tuple has left the key of a partner. Its pairs will go, and need no order. */
  private static boolean areApart(StagedTuple moved, StagedTuple partner) {
    return ((Bucket) requireNonNull(moved.chain())).excludes(partner);
  }

  private static void movePairsLast(StagedTuple fact) {
    for (BetaTuple pair = fact.firstChild(); pair != null; pair = pair.nextOfFact()) {
      pair.moveLastInPrefix();
    }
  }

  final void refileUpdatedPrefixes() {
    // Phreak takes them all out first, so a bucket that they leave empty gets another key.
    for (StagedTuple prefix = prefixes.updates.first();
        prefix != null;
        prefix = prefix.nextStaged()) {
      if (prefix.chain() instanceof Bucket bucket && bucket.isLoose()) {
        unfile(prefix);
      }
    }
    for (StagedTuple prefix = prefixes.updates.first();
        prefix != null;
        prefix = prefix.nextStaged()) {
      hashes.refile(prefix, tests.keyOfPrefix(prefix), false);
      for (BetaTuple pair = prefix.firstChild(); pair != null; pair = pair.nextOfPrefix()) {
        pair.moveLastInFact();
      }
    }
  }

  @Override
  final void insertFact(StagedTuple fact) {
    Object key = tests.keyOfFact(fact);
    Bucket partners = hashes.partners(hashes.add(fact, key, true), key);
    long passed = 0;
    int at = 0;
    for (StagedTuple prefix = first(partners); prefix != null; prefix = prefix.next(), at++) {
      passed =
          at % Long.SIZE == 0 ? tests.siftPrefixes(fact, prefix, JoinConditions.ALL) : passed >>> 1;
      if ((passed & 1) != 0) {
        add((BetaTuple) prefix, fact, null, null);
      }
    }
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    Object key = tests.keyOfPrefix(prefix);
    Bucket partners = verified(key, hashes.partners(hashes.add(prefix, key, false), key));
    long passed = 0;
    int at = 0;
    for (StagedTuple fact = first(partners); fact != null; fact = fact.next(), at++) {
      passed = at % Long.SIZE == 0 ? tests.siftFacts(prefix, fact) : passed >>> 1;
      if ((passed & 1) != 0) {
        add(prefix, fact, null, null);
      }
    }
  }

  private @Nullable Bucket verified(@Nullable Object key, @Nullable Bucket partners) {
    if (verifies && !hashes.agreesWithScan(key, partners)) {
      throw new Environment.Disagreement(step.label());
    }
    return partners;
  }

  @Override
  final void updateFact(StagedTuple fact) {
    Bucket own = (Bucket) requireNonNull(fact.chain());
    Bucket partners = hashes.partners(own, own.isLoose() ? tests.keyOfFact(fact) : null);
    BetaTuple pair = fact.firstChild();
    if (pair != null && tests.endsAllRowsOf(fact, pair.prefix().chain() != partners)) {
      removeChildren(fact);
      pair = null;
    }
    boolean skips = skipsUpdatedPrefixes() && prefixes.updates.size() > 0;
    long passed = 0;
    int at = 0;
    for (StagedTuple prefix = first(partners); prefix != null; prefix = prefix.next(), at++) {
      passed =
          at % Long.SIZE == 0
              ? tests.siftPrefixes(fact, prefix, skips ? settled(prefix) : JoinConditions.ALL)
              : passed >>> 1;
      if (skips && prefix.awaitsUpdate()) {
        continue;
      }
      boolean passes = (passed & 1) != 0;
      if (pair != null && pair.parent() == prefix) {
        BetaTuple known = pair;
        pair = pair.nextOfFact();
        if (passes) {
          known.moveLastInPrefix();
          keptByFact(known);
        } else {
          remove(known);
        }
      } else if (passes) {
        add((BetaTuple) prefix, fact, null, pair);
      }
    }
    while (pair != null) {
      BetaTuple unmet = pair;
      pair = pair.nextOfFact();
      if (!(skips && unmet.prefix().awaitsUpdate())) {
        remove(unmet);
      }
    }
  }

  /** Returns a bit for each of the 64 prefixes from one on that awaits no update. */
  private static long settled(StagedTuple first) {
    long bits = 0;
    long bit = 1;
    for (StagedTuple prefix = first;
        prefix != null && bit != 0;
        prefix = prefix.next(), bit <<= 1) {
      bits |= prefix.awaitsUpdate() ? 0 : bit;
    }
    return bits;
  }

  /** Returns the facts that the index offers to a prefix that is filed. */
  final @Nullable Bucket partnersOf(BetaTuple prefix) {
    Bucket own = (Bucket) requireNonNull(prefix.chain());
    return hashes.partners(own, own.isLoose() ? tests.keyOfPrefix(prefix) : null);
  }

  final void merge(BetaTuple prefix, @Nullable Bucket partners) {
    for (BetaTuple pair = prefix.firstChild(); pair != null; ) {
      BetaTuple known = pair;
      pair = pair.nextOfPrefix();
      if (known.fact().chain() != partners) {
        remove(known);
      }
    }
    BetaTuple pair = prefix.firstChild();
    long passed = 0;
    int at = 0;
    for (StagedTuple fact = first(partners); fact != null; fact = fact.next(), at++) {
      passed = at % Long.SIZE == 0 ? tests.siftFacts(prefix, fact) : passed >>> 1;
      boolean passes = (passed & 1) != 0;
      if (pair != null && pair.fact() == fact) {
        BetaTuple known = pair;
        pair = pair.nextOfPrefix();
        if (passes) {
          known.moveLastInFact();
          keptByPrefix(known);
        } else {
          remove(known);
        }
      } else if (passes) {
        add(prefix, fact, pair, null);
      }
    }
    while (pair != null) {
      BetaTuple unmet = pair;
      pair = pair.nextOfPrefix();
      remove(unmet);
    }
  }

  private static @Nullable StagedTuple first(@Nullable Bucket bucket) {
    return bucket == null ? null : bucket.first();
  }

  @Override
  public final void forEachHeld(Consumer<? super StagedTuple> action) {
    hashes.forEach(false, action);
  }
}
