package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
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
      fresh.resume = resumes ? settledNeighbour(fact) : null;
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

  private static @Nullable StagedTuple settledNeighbour(StagedTuple fact) {
    TupleList bucket = fact.chain();
    StagedTuple neighbour = fact.next();
    while (neighbour != null && neighbour.isStaged()) {
      neighbour = neighbour.next();
    }
    if (neighbour == null && bucket != null) {
      neighbour = bucket.before(fact);
      while (neighbour != null && neighbour.isStaged()) {
        neighbour = bucket.before(neighbour);
      }
    }
    return neighbour;
  }

  @Override
  void insertFact(StagedTuple fact) {
    Object key = tests.keyOfFact(fact);
    index.add(fact, key, true);
    offer(fact, key);
  }

  @Override
  void updateFact(StagedTuple fact) {
    offer(fact, tests.keyOfFact(fact));
    if (fact.memo() instanceof Blocked blocked && blocked.former != null) {
      fromStart |= blocked.resume == null;
      rehome(blocked.former, fromStart ? null : blocked.resume);
      blocked.former = null;
      blocked.resume = null;
    }
  }

  /** Makes a fact the witness of the prefixes that have none and that it matches. */
  private void offer(StagedTuple fact, @Nullable Object key) {
    for (Bucket bucket = index.first(key, false);
        bucket != null;
        bucket = index.next(bucket, key, false)) {
      boolean proven = index.proves(bucket, key);
      for (StagedTuple waiting = bucket.first(); waiting != null; ) {
        BetaTuple prefix = (BetaTuple) waiting;
        waiting = waiting.next();
        if (proven ? tests.passForFact(prefix, fact) : tests.pass(0, prefix, fact)) {
          index.remove(prefix);
          settle(prefix, null, fact, prefix.cause());
        }
      }
    }
  }

  /** Finds other witnesses for the blocked prefixes of a fact that has changed or gone. */
  private void rehome(@Nullable Blocked blocked, @Nullable StagedTuple resume) {
    while (blocked != null && blocked.first() instanceof BetaTuple prefix) {
      Object key = tests.keyOfPrefix(prefix);
      StagedTuple witness = resume;
      while (witness != null && !tests.passForPrefix(prefix, witness)) {
        witness = witness.next();
      }
      witness = witness != null ? witness : witnessOf(prefix, key);
      blocked.remove(prefix);
      settle(prefix, key, witness, blocked.fact.cause());
    }
  }

  private @Nullable StagedTuple witnessOf(Row prefix, @Nullable Object key) {
    for (Bucket bucket = index.first(key, true);
        bucket != null;
        bucket = index.next(bucket, key, true)) {
      boolean proven = index.proves(bucket, key);
      for (StagedTuple fact = bucket.first(); fact != null; fact = fact.next()) {
        if (proven ? tests.passForPrefix(prefix, fact) : tests.pass(0, prefix, fact)) {
          return fact;
        }
      }
    }
    return null;
  }

  /** Puts a prefix where its witness, or the lack of one, says, and passes on any change. */
  private void settle(
      BetaTuple prefix,
      @Nullable Object key,
      @Nullable StagedTuple witness,
      @Nullable Object cause) {
    if (witness == null) {
      index.add(prefix, key, false);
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
    settle(prefix, key, witnessOf(prefix, key), prefix.cause());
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
      witness = witnessOf(prefix, key);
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
    StagedTuple resume = resumes ? settledNeighbour(fact) : null;
    index.remove(fact);
    index.add(fact, key, true);
    if (negated
        && !fact.isStaged()
        && fact.memo() instanceof Blocked blocked
        && !blocked.isEmpty()) {
      // The blocked prefixes go to the witness that they would meet first now. None of them is set
      // free.
      fact.setMemo(null);
      for (StagedTuple prefix = blocked.poll(); prefix != null; prefix = blocked.poll()) {
        blockedBy(prefix.isStaged() ? fact : otherWitness((BetaTuple) prefix, resume, fact))
            .prepend(prefix);
      }
    }
  }

  private StagedTuple otherWitness(
      BetaTuple prefix, @Nullable StagedTuple resume, StagedTuple present) {
    try {
      StagedTuple witness = resume != null ? resume : witnessOf(prefix, tests.keyOfPrefix(prefix));
      while (resume != null
          && witness != null
          && (witness.isDeleted() || !tests.passForPrefix(prefix, witness))) {
        witness = witness.next();
      }
      return witness == null || witness.isDeleted() ? present : witness;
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
    return isFiledUnder(prefix, key) && witnessOf(prefix, key) == null;
  }
}
