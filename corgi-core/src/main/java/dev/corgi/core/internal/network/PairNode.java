package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.index.Candidates;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.ChangeQueue;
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
  final HashIndex hashes;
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

  /** Takes a pair that an update has made. */
  void addedByUpdate(BetaTuple pair) {
    added(pair);
  }

  /** Tells whether a pair that fails after an update is passed on all the same. */
  boolean keepsFailedPairs() {
    return false;
  }

  /** Tells whether a changed fact leaves alone the prefixes whose update is still to come. */
  abstract boolean skipsUpdatedPrefixes();

  /** Returns the partners that a changed tuple may match, or null if all are to be tested. */
  private @Nullable Candidates candidates(
      StagedTuple probe, @Nullable Bucket partners, boolean ofFacts, ChangeQueue waiting) {
    int probes = waiting.size() + 1;
    if (partners == null
        || tests.indexed() == tests.count()
        || !pruner.isOfUse(partners.size(), probes)) {
      return null;
    }
    if (tests.indexed() == 0) {
      // Without a key they all come to this bucket.
      pruner.expect(partners, (long) partners.size() * probes);
    } else {
      pruner.charge(partners, partners.size());
    }
    return open(pruner.indexOf(partners, ofFacts), probe, ofFacts, 0, false);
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
  public void moveLast(StagedTuple fact, @Nullable Object key) {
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
    Candidates some = candidates(fact, partners, false, facts.inserts);
    if (some != null) {
      for (StagedTuple prefix = some.next(); prefix != null; prefix = some.next()) {
        if (tests.passForFact(prefix, fact)) {
          added(BetaTuple.of((BetaTuple) prefix, fact, null, null));
        }
      }
      return;
    }
    long passed = 0;
    int at = 0;
    for (StagedTuple prefix = first(partners); prefix != null; prefix = prefix.next(), at++) {
      passed =
          at % Long.SIZE == 0 ? tests.siftPrefixes(fact, prefix, JoinConditions.ALL) : passed >>> 1;
      if ((passed & 1) != 0) {
        added(BetaTuple.of((BetaTuple) prefix, fact, null, null));
      }
    }
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    Object key = tests.keyOfPrefix(prefix);
    Bucket partners = verified(key, hashes.partners(hashes.add(prefix, key, false), key));
    Candidates some = candidates(prefix, partners, true, prefixes.inserts);
    if (some != null) {
      for (StagedTuple fact = some.next(); fact != null; fact = some.next()) {
        if (tests.passForPrefix(prefix, fact)) {
          added(BetaTuple.of(prefix, fact, null, null));
        }
      }
      return;
    }
    long passed = 0;
    int at = 0;
    for (StagedTuple fact = first(partners); fact != null; fact = fact.next(), at++) {
      passed = at % Long.SIZE == 0 ? tests.siftFacts(prefix, fact) : passed >>> 1;
      if ((passed & 1) != 0) {
        added(BetaTuple.of(prefix, fact, null, null));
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
    Candidates some = candidates(fact, partners, false, facts.updates);
    if (some != null) {
      for (BetaTuple known = pair; known != null; known = known.nextOfFact()) {
        if (known.prefix().chain() == partners) {
          some.include(known.prefix());
        }
      }
      for (StagedTuple prefix = some.next(); prefix != null; prefix = some.next()) {
        if (!(skips && prefix.awaitsUpdate())) {
          pair = meetPrefix(fact, prefix, pair, tests.passForFact(prefix, fact));
        }
      }
    } else {
      long passed = 0;
      int at = 0;
      for (StagedTuple prefix = first(partners); prefix != null; prefix = prefix.next(), at++) {
        passed =
            at % Long.SIZE == 0
                ? tests.siftPrefixes(fact, prefix, skips ? settled(prefix) : JoinConditions.ALL)
                : passed >>> 1;
        if (!(skips && prefix.awaitsUpdate())) {
          pair = meetPrefix(fact, prefix, pair, (passed & 1) != 0);
        }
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

  /** Makes, keeps or ends one pair of an updated fact. Takes and returns its next old pair. */
  private @Nullable BetaTuple meetPrefix(
      StagedTuple fact, StagedTuple prefix, @Nullable BetaTuple pair, boolean passes) {
    if (pair == null || pair.parent() != prefix) {
      if (passes) {
        addedByUpdate(BetaTuple.of((BetaTuple) prefix, fact, null, pair));
      }
      return pair;
    }
    BetaTuple next = pair.nextOfFact();
    if (passes || keepsFailedPairs()) {
      pair.moveLastInPrefix();
      keptByFact(pair);
    } else {
      remove(pair);
    }
    return next;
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

  /** Brings the pairs of an updated prefix up to date. */
  final void merge(BetaTuple prefix, @Nullable Bucket partners) {
    Candidates some = candidates(prefix, partners, true, prefixes.updates);
    for (BetaTuple pair = prefix.firstChild(); pair != null; ) {
      BetaTuple known = pair;
      pair = pair.nextOfPrefix();
      if (known.fact().chain() != partners) {
        remove(known);
      } else if (some != null) {
        some.include(known.fact());
      }
    }
    BetaTuple pair = prefix.firstChild();
    if (some != null) {
      for (StagedTuple fact = some.next(); fact != null; fact = some.next()) {
        pair = meetFact(prefix, fact, pair, tests.passForPrefix(prefix, fact));
      }
    } else {
      long passed = 0;
      int at = 0;
      for (StagedTuple fact = first(partners); fact != null; fact = fact.next(), at++) {
        passed = at % Long.SIZE == 0 ? tests.siftFacts(prefix, fact) : passed >>> 1;
        pair = meetFact(prefix, fact, pair, (passed & 1) != 0);
      }
    }
    while (pair != null) {
      BetaTuple unmet = pair;
      pair = pair.nextOfPrefix();
      remove(unmet);
    }
  }

  /** As {@link #meetPrefix}, for an updated prefix. */
  private @Nullable BetaTuple meetFact(
      BetaTuple prefix, StagedTuple fact, @Nullable BetaTuple pair, boolean passes) {
    if (pair == null || pair.fact() != fact) {
      if (passes) {
        addedByUpdate(BetaTuple.of(prefix, fact, pair, null));
      }
      return pair;
    }
    BetaTuple next = pair.nextOfPrefix();
    if (passes || keepsFailedPairs()) {
      pair.moveLastInFact();
      keptByPrefix(pair);
    } else {
      remove(pair);
    }
    return next;
  }

  private static @Nullable StagedTuple first(@Nullable Bucket bucket) {
    return bucket == null ? null : bucket.first();
  }

  @Override
  public final void forEachHeld(Consumer<? super StagedTuple> action) {
    hashes.forEach(false, action);
  }
}
