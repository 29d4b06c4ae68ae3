package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.index.Candidates;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.ChangeQueue;
import dev.corgi.core.internal.store.HashIndex;
import dev.corgi.core.internal.store.Index;
import dev.corgi.core.internal.store.SortedIndex;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.core.internal.store.TupleList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the prefixes that have a matching fact, or those that have none. A prefix is either in
 * the index, waiting for a witness, or among the blocked prefixes of its witness, which are that
 * fact's memo.
 */
final class ExistsNode extends PatternNode {
  private final boolean negated;
  private final boolean keepsWitness;
  private final boolean resumes;
  private boolean fromStart;

  /** The prefixes that a fact is the witness of, newest first. */
  private static final class Blocked extends TupleList {
    final StagedTuple fact;

    /** Those that it had before its update, and the fact from which they look for another. */
    @Nullable Blocked former;

    @Nullable StagedTuple resume;

    Blocked(StagedTuple fact) {
      this.fact = fact;
    }
  }

  ExistsNode(
      Step step, Step.Exists kind, Producer before, Environment environment, AlphaMemory alpha) {
    super(step, before, environment, alpha, indexFor(kind.pattern().lookup()));
    negated = kind.negated();
    keepsWitness = kind.keepsWitness();
    resumes = !kind.pattern().lookup().operator().isOrder();
  }

  private static Index indexFor(Lookup lookup) {
    return lookup.operator().isOrder() ? new SortedIndex(lookup.operator()) : new HashIndex();
  }

  @Override
  void runUpToInserts() {
    deletePrefixes();
    for (StagedTuple prefix = prefixes.updates.first();
        prefix != null;
        prefix = prefix.nextStaged()) {
      if (!(prefix.chain() instanceof Blocked blocked) || blocked.fact.isStaged()) {
        release(prefix);
      }
    }
    if (facts.isEmpty()) {
      updatePrefixes();
      return;
    }
    for (StagedTuple fact = facts.deletes.first(); fact != null; fact = fact.nextStaged()) {
      unfile(fact);
    }
    for (StagedTuple fact = facts.updates.first(); fact != null; fact = fact.nextStaged()) {
      setAside(fact);
    }
    for (StagedTuple fact = facts.updates.first(); fact != null; fact = fact.nextStaged()) {
      index.add(fact, tests.keyOfFact(fact), true);
    }
    insertFacts();
    fromStart = !resumes;
    updateFacts();
    for (StagedTuple fact = facts.deletes.first(); fact != null; fact = facts.deletes.first()) {
      if (fact.memo() instanceof Blocked blocked) {
        rehome(blocked.former, null);
        rehome(blocked, null);
      }
      facts.deletes.poll();
    }
    updatePrefixes();
  }

  /** Takes an updated fact out of the index, and notes where its blocked prefixes go on looking. */
  private void setAside(StagedTuple fact) {
    if (fact.memo() instanceof Blocked blocked && !blocked.isEmpty()) {
      Blocked fresh = new Blocked(fact);
      fresh.former = blocked;
      fresh.resume = resumes ? settledNeighbour(fact, Source.Backlog.NONE) : null;
      fact.setMemo(fresh);
      for (StagedTuple left = blocked.former == null ? null : blocked.former.poll();
          left != null;
          left = requireNonNull(blocked.former).poll()) {
        blocked.append(left);
      }
      blocked.former = null;
    }
    unfile(fact);
  }

  private static @Nullable StagedTuple settledNeighbour(StagedTuple fact, Source.Backlog others) {
    TupleList bucket = fact.chain();
    StagedTuple neighbour = fact.next();
    while (neighbour != null && hasChanged(neighbour, others)) {
      neighbour = neighbour.next();
    }
    if (neighbour == null && bucket != null) {
      neighbour = bucket.before(fact);
      while (neighbour != null && hasChanged(neighbour, others)) {
        neighbour = bucket.before(neighbour);
      }
    }
    return neighbour;
  }

  private static boolean hasChanged(StagedTuple fact, Source.Backlog backlog) {
    return fact.isStaged() || changeOf(fact, backlog) != Source.Change.NONE;
  }

  private static Source.Change changeOf(StagedTuple fact, Source.Backlog backlog) {
    return fact.isDeleted() ? Source.Change.DELETE : backlog.of(requireNonNull(fact.value()));
  }

  @Override
  void insertFact(StagedTuple fact) {
    Object key = tests.keyOfFact(fact);
    offer(fact, key, index.add(fact, key, true), facts.inserts.size() + 1);
  }

  @Override
  void updateFact(StagedTuple fact) {
    Bucket own = (Bucket) requireNonNull(fact.chain());
    offer(fact, own.knowsPartners() ? null : tests.keyOfFact(fact), own, facts.updates.size() + 1);
    if (fact.memo() instanceof Blocked blocked && blocked.former != null) {
      fromStart |= blocked.resume == null;
      rehome(blocked.former, fromStart ? null : blocked.resume);
      blocked.former = null;
      blocked.resume = null;
    }
  }

  /** Makes a fact the witness of the prefixes that have none and that it matches. */
  private void offer(StagedTuple fact, @Nullable Object key, Bucket own, int probes) {
    Bucket bucket = index.partners(own, key);
    Object side = prunable(bucket, key, false, probes);
    Candidates some = side == null ? null : candidates(side, fact, requireNonNull(bucket), false);
    if (some != null) {
      for (StagedTuple prefix = some.next(); prefix != null; prefix = some.next()) {
        if (prefix.chain() instanceof Bucket && tests.passForFact(prefix, fact)) {
          capture((BetaTuple) prefix, fact);
        }
      }
      bucket = index.unproven(false);
    }
    long scanned = 0;
    for (; bucket != null; bucket = index.next(bucket, key, false)) {
      boolean proven = index.proves(bucket, key);
      for (StagedTuple waiting = bucket.first(); waiting != null; scanned++) {
        BetaTuple prefix = (BetaTuple) waiting;
        waiting = waiting.next();
        if (proven ? tests.passForFact(prefix, fact) : tests.pass(0, prefix, fact)) {
          capture(prefix, fact);
        }
      }
    }
    if (side != null) {
      pruner.charge(side, scanned);
    }
  }

  private void capture(BetaTuple prefix, StagedTuple witness) {
    index.remove(prefix);
    settle(prefix, null, witness, prefix.cause());
  }

  /** Returns what stands for the tuples from a bucket on, if they could be worth an index. */
  private @Nullable Object prunable(
      @Nullable Bucket first, @Nullable Object key, boolean ofFacts, int probes) {
    return first != null
            && tests.indexed() < tests.count()
            && index.proves(first, key)
            && pruner.isOfUse(sizeOf(first, ofFacts), probes)
        ? sideOf(first, ofFacts)
        : null;
  }

  private Object sideOf(Bucket bucket, boolean ofFacts) {
    return index instanceof HashIndex ? bucket : ofFacts ? facts : prefixes;
  }

  private int sizeOf(Bucket bucket, boolean ofFacts) {
    return index instanceof HashIndex ? bucket.size() : (ofFacts ? facts : prefixes).live();
  }

  private @Nullable Candidates candidates(
      Object side, StagedTuple probe, Bucket first, boolean ofFacts) {
    if (!(index instanceof SortedIndex sorted)) {
      return open(pruner.indexOf(first, ofFacts), probe, ofFacts, 0, ofFacts);
    }
    Candidates all =
        pruner.indexOf(side, sizeOf(first, ofFacts), () -> sorted.inOrder(ofFacts), ofFacts);
    return all == null
        ? null
        : open(all, probe, ofFacts, all.placeOf(requireNonNull(first.first())), ofFacts);
  }

  /** Finds other witnesses for the blocked prefixes of a fact that has changed or gone. */
  private void rehome(@Nullable Blocked blocked, @Nullable StagedTuple resume) {
    while (blocked != null && blocked.first() instanceof BetaTuple prefix) {
      Object key = tests.keyOfPrefix(prefix);
      StagedTuple witness = resume;
      while (witness != null && !tests.passForPrefix(prefix, witness)) {
        witness = witness.next();
      }
      witness =
          witness != null
              ? witness
              : witnessOf(
                  prefix, key, blocked.size() + facts.deletes.size() + facts.updates.size());
      blocked.remove(prefix);
      settle(prefix, key, witness, blocked.fact.cause());
    }
  }

  /**
   * Returns the first fact that a prefix matches.
   *
   * @param probes how many prefixes will ask in this phase, with this one; 0 outside an evaluation
   */
  private @Nullable StagedTuple witnessOf(StagedTuple prefix, @Nullable Object key, int probes) {
    Bucket bucket = index.first(key, true);
    Object side = prunable(bucket, key, true, probes);
    Candidates some = side == null ? null : candidates(side, prefix, requireNonNull(bucket), true);
    if (some != null) {
      for (StagedTuple fact = some.next(); fact != null; fact = some.next()) {
        if (tests.passForPrefix(prefix, fact)) {
          return fact;
        }
      }
      bucket = index.unproven(true);
    }
    StagedTuple witness = null;
    long scanned = 0;
    for (; bucket != null; bucket = index.next(bucket, key, true)) {
      boolean proven = index.proves(bucket, key);
      for (witness = bucket.first(); witness != null; witness = witness.next(), scanned++) {
        if (proven ? tests.passForPrefix(prefix, witness) : tests.pass(0, prefix, witness)) {
          break;
        }
      }
      if (witness != null) {
        break;
      }
    }
    if (side != null) {
      // An index finds a near witness no sooner.
      pruner.charge(side, scanned - 2L * environment.tuning().fewCandidates());
    }
    return witness;
  }

  /** Puts a prefix where its witness, or the lack of one, says, and passes on any change. */
  private void settle(
      BetaTuple prefix,
      @Nullable Object key,
      @Nullable StagedTuple witness,
      @Nullable Object cause) {
    if (witness == null) {
      pruner.forget(sideOf(index.add(prefix, key, false), false));
    } else {
      blockedBy(witness).prepend(prefix);
    }
    if ((witness == null) != negated) {
      block(prefix);
    } else if (prefix.firstChild() == null) {
      pass(prefix, witness == null ? cause : witness.cause());
    }
  }

  @Override
  public boolean passes(boolean witnessed) {
    return witnessed != negated;
  }

  private static Blocked blockedBy(StagedTuple fact) {
    if (fact.memo() instanceof Blocked blocked) {
      return blocked;
    }
    Blocked blocked = new Blocked(fact);
    fact.setMemo(blocked);
    return blocked;
  }

  private void release(StagedTuple prefix) {
    if (prefix.chain() instanceof Blocked blocked) {
      blocked.remove(prefix);
      if (blocked.isEmpty() && blocked.former == null && blocked.fact.memo() == blocked) {
        blocked.fact.setMemo(null);
      }
    } else {
      unfile(prefix);
    }
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    Object key = tests.keyOfPrefix(prefix);
    settle(prefix, key, witnessOf(prefix, key, prefixes.inserts.size() + 1), prefix.cause());
  }

  @Override
  void updatePrefix(BetaTuple prefix) {
    Object key = tests.keyOfPrefix(prefix);
    BetaTuple child = prefix.firstChild();
    StagedTuple witness =
        keepsWitness && prefix.chain() instanceof Blocked blocked ? blocked.fact : null;
    Bucket first = witness == null ? null : index.first(key, true);
    if (witness == null
        || first == null
        || witness.chain() != first
        || !index.proves(first, key)
        || !tests.passForPrefix(prefix, witness)) {
      release(prefix);
      witness = witnessOf(prefix, key, prefixes.updates.size() + 1);
      settle(prefix, key, witness, prefix.cause());
    }
    if (child != null && prefix.firstChild() != null) {
      propagator.update(child, witness == null ? child.cause() : witness.cause());
    }
  }

  @Override
  void deletePrefix(BetaTuple prefix) {
    release(prefix);
    block(prefix);
  }

  @Override
  public void moveLast(StagedTuple fact, @Nullable Object key) {
    moveLast(fact, key, Source.Backlog.NONE);
  }

  @Override
  void moveLast(StagedTuple fact, @Nullable Object key, Source.Backlog others) {
    Blocked blocked =
        negated && !fact.isStaged() && fact.memo() instanceof Blocked own && !own.isEmpty()
            ? own
            : null;
    StagedTuple resume = blocked != null && resumes ? settledNeighbour(fact, others) : null;
    index.remove(fact);
    index.add(fact, key, true);
    if (blocked != null) {
      // The blocked prefixes go to the witness that they would meet first now. None of them is set
      // free.
      fact.setMemo(null);
      for (StagedTuple prefix = blocked.poll(); prefix != null; prefix = blocked.poll()) {
        blockedBy(prefix.isStaged() ? fact : otherWitness((BetaTuple) prefix, resume, fact, others))
            .prepend(prefix);
      }
    }
  }

  private StagedTuple otherWitness(
      BetaTuple prefix, @Nullable StagedTuple resume, StagedTuple present, Source.Backlog others) {
    try {
      StagedTuple witness =
          resume != null ? resume : witnessOf(prefix, tests.keyOfPrefix(prefix), 0);
      while (witness != null
          && witness != present
          && (changeOf(witness, others) == Source.Change.DELETE
              || !(resume != null
                  ? tests.passForPrefix(prefix, witness)
                  : tests.pass(0, prefix, witness)))) {
        witness = witness.next();
      }
      return witness == null ? present : witness;
    } catch (RuntimeException e) {
      // Only the order of later matches depends on the answer, and no evaluation is under way.
      return present;
    }
  }

  @Override
  public void forEachHeld(Consumer<? super StagedTuple> action) {
    index.forEach(false, action);
    Set<StagedTuple> witnesses = Collections.newSetFromMap(new IdentityHashMap<>());
    index.forEach(true, witnesses::add);
    for (ChangeQueue queue : List.of(facts.deletes, facts.updates)) {
      for (StagedTuple fact = queue.first(); fact != null; fact = fact.nextStaged()) {
        witnesses.add(fact);
      }
    }
    for (StagedTuple fact : witnesses) {
      for (Blocked blocked = fact.memo() instanceof Blocked own ? own : null;
          blocked != null;
          blocked = blocked.former) {
        blocked.forEach(action);
      }
    }
  }

  @Override
  public boolean agreesWith(JoinConditions others, boolean exactly) {
    JoinConditions own = tests;
    tests = others;
    boolean[] agrees = {true};
    forEachFact(fact -> agrees[0] &= isFiledUnder(fact, tests.keyOfFact(fact)));
    forEachHeld(prefix -> agrees[0] = agrees[0] && agreesOn(prefix));
    tests = own;
    return agrees[0];
  }

  private boolean agreesOn(StagedTuple prefix) {
    Object key = tests.keyOfPrefix(prefix);
    if (prefix.chain() instanceof Blocked blocked) {
      return (!resumes || isFiledUnder(blocked.fact, key)) && tests.pass(0, prefix, blocked.fact);
    }
    return isFiledUnder(prefix, key) && witnessOf(prefix, key, 0) == null;
  }
}
