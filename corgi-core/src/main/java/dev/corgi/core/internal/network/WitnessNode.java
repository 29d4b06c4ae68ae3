package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.Chain;
import dev.corgi.core.internal.store.HashIndex;
import dev.corgi.core.internal.store.Index;
import dev.corgi.core.internal.store.Lane;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import dev.corgi.core.internal.store.SortedIndex;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the prefixes that have a matching fact, or those that have none. A prefix is either in
 * the index, waiting for a witness, or among the wards of its witness, which are that fact's memo.
 */
final class WitnessNode extends PatternNode {
  private final boolean negated;
  private final boolean keepsWitness;
  private final boolean resumes;
  private boolean fromStart;

  /** The prefixes that a fact is the witness of, newest first. */
  private static final class Wards extends Chain {
    final Link fact;

    /** Those that it had before its update, and the fact from which they look for another. */
    @Nullable Wards former;

    @Nullable Link resume;

    Wards(Link fact) {
      this.fact = fact;
    }
  }

  WitnessNode(Step step, Step.Exists kind, Producer before, Environment environment, Feed feed) {
    super(step, before, environment, feed, indexFor(kind.pattern().lookup()));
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
    for (Link prefix = prefixes.updates.first(); prefix != null; prefix = prefix.nextStaged()) {
      if (!(prefix.chain() instanceof Wards wards) || wards.fact.isStaged()) {
        release(prefix);
      }
    }
    if (facts.isEmpty()) {
      updatePrefixes();
      return;
    }
    for (Link fact = facts.deletes.first(); fact != null; fact = fact.nextStaged()) {
      unfile(fact);
    }
    for (Link fact = facts.updates.first(); fact != null; fact = fact.nextStaged()) {
      setAside(fact);
    }
    for (Link fact = facts.updates.first(); fact != null; fact = fact.nextStaged()) {
      index.add(fact, tests.keyOfFact(fact), true);
    }
    insertFacts();
    fromStart = !resumes;
    updateFacts();
    for (Link fact = facts.deletes.first(); fact != null; fact = facts.deletes.first()) {
      if (fact.memo() instanceof Wards wards) {
        rehome(wards.former, null);
        rehome(wards, null);
      }
      facts.deletes.poll();
    }
    updatePrefixes();
  }

  /** Takes an updated fact out of the index, and notes where its wards go on looking. */
  private void setAside(Link fact) {
    if (fact.memo() instanceof Wards wards && !wards.isEmpty()) {
      Wards fresh = new Wards(fact);
      fresh.former = wards;
      fresh.resume = resumes ? settledNeighbour(fact) : null;
      fact.setMemo(fresh);
      for (Link left = wards.former == null ? null : wards.former.poll();
          left != null;
          left = requireNonNull(wards.former).poll()) {
        wards.append(left);
      }
      wards.former = null;
    }
    unfile(fact);
  }

  private static @Nullable Link settledNeighbour(Link fact) {
    Chain bucket = fact.chain();
    Link neighbour = fact.next();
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
  void insertFact(Link fact) {
    Object key = tests.keyOfFact(fact);
    index.add(fact, key, true);
    offer(fact, key);
  }

  @Override
  void updateFact(Link fact) {
    offer(fact, tests.keyOfFact(fact));
    if (fact.memo() instanceof Wards wards && wards.former != null) {
      fromStart |= wards.resume == null;
      rehome(wards.former, fromStart ? null : wards.resume);
      wards.former = null;
      wards.resume = null;
    }
  }

  /** Makes a fact the witness of the prefixes that have none and that it matches. */
  private void offer(Link fact, @Nullable Object key) {
    for (Bucket bucket = index.first(key, false);
        bucket != null;
        bucket = index.next(bucket, key, false)) {
      boolean proven = index.proves(bucket, key);
      for (Link waiting = bucket.first(); waiting != null; ) {
        Partial prefix = (Partial) waiting;
        waiting = waiting.next();
        if (proven ? tests.passForFact(prefix, fact) : tests.pass(0, prefix, fact)) {
          index.remove(prefix);
          settle(prefix, null, fact, prefix.cause());
        }
      }
    }
  }

  /** Finds other witnesses for the wards of a fact that has changed or gone. */
  private void rehome(@Nullable Wards wards, @Nullable Link resume) {
    while (wards != null && wards.first() instanceof Partial prefix) {
      Object key = tests.keyOfPrefix(prefix);
      Link witness = resume;
      while (witness != null && !tests.passForPrefix(prefix, witness)) {
        witness = witness.next();
      }
      witness = witness != null ? witness : witnessOf(prefix, key);
      wards.remove(prefix);
      settle(prefix, key, witness, wards.fact.cause());
    }
  }

  private @Nullable Link witnessOf(Row prefix, @Nullable Object key) {
    for (Bucket bucket = index.first(key, true);
        bucket != null;
        bucket = index.next(bucket, key, true)) {
      boolean proven = index.proves(bucket, key);
      for (Link fact = bucket.first(); fact != null; fact = fact.next()) {
        if (proven ? tests.passForPrefix(prefix, fact) : tests.pass(0, prefix, fact)) {
          return fact;
        }
      }
    }
    return null;
  }

  /** Puts a prefix where its witness, or the lack of one, says, and passes on any change. */
  private void settle(
      Partial prefix, @Nullable Object key, @Nullable Link witness, @Nullable Object cause) {
    if (witness == null) {
      index.add(prefix, key, false);
    } else {
      wardsOf(witness).prepend(prefix);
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

  private static Wards wardsOf(Link fact) {
    if (fact.memo() instanceof Wards wards) {
      return wards;
    }
    Wards wards = new Wards(fact);
    fact.setMemo(wards);
    return wards;
  }

  private void release(Link prefix) {
    if (prefix.chain() instanceof Wards wards) {
      wards.remove(prefix);
      if (wards.isEmpty() && wards.former == null && wards.fact.memo() == wards) {
        wards.fact.setMemo(null);
      }
    } else {
      unfile(prefix);
    }
  }

  @Override
  void insertPrefix(Partial prefix) {
    Object key = tests.keyOfPrefix(prefix);
    settle(prefix, key, witnessOf(prefix, key), prefix.cause());
  }

  @Override
  void updatePrefix(Partial prefix) {
    Object key = tests.keyOfPrefix(prefix);
    Partial child = prefix.firstChild();
    Link witness = keepsWitness && prefix.chain() instanceof Wards wards ? wards.fact : null;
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
      outlet.update(child, witness == null ? child.cause() : witness.cause());
    }
  }

  @Override
  void deletePrefix(Partial prefix) {
    release(prefix);
    block(prefix);
  }

  @Override
  public void moveLast(Link fact, @Nullable Object key) {
    Link resume = resumes ? settledNeighbour(fact) : null;
    index.remove(fact);
    index.add(fact, key, true);
    if (negated && !fact.isStaged() && fact.memo() instanceof Wards wards && !wards.isEmpty()) {
      // The wards go to the witness that they would meet first now. None of them is set free.
      fact.setMemo(null);
      for (Link prefix = wards.poll(); prefix != null; prefix = wards.poll()) {
        wardsOf(prefix.isStaged() ? fact : otherWitness((Partial) prefix, resume, fact))
            .prepend(prefix);
      }
    }
  }

  private Link otherWitness(Partial prefix, @Nullable Link resume, Link present) {
    try {
      Link witness = resume != null ? resume : witnessOf(prefix, tests.keyOfPrefix(prefix));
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
  public void forEachHeld(Consumer<? super Link> action) {
    index.forEach(false, action);
    Set<Link> witnesses = Collections.newSetFromMap(new IdentityHashMap<>());
    index.forEach(true, witnesses::add);
    for (Lane lane : List.of(facts.deletes, facts.updates)) {
      for (Link fact = lane.first(); fact != null; fact = fact.nextStaged()) {
        witnesses.add(fact);
      }
    }
    for (Link fact : witnesses) {
      for (Wards wards = fact.memo() instanceof Wards own ? own : null;
          wards != null;
          wards = wards.former) {
        wards.forEach(action);
      }
    }
  }

  @Override
  public boolean agreesWith(Tests others, boolean exactly) {
    Tests own = tests;
    tests = others;
    boolean[] agrees = {true};
    forEachFact(fact -> agrees[0] &= isFiledUnder(fact, tests.keyOfFact(fact)));
    forEachHeld(prefix -> agrees[0] = agrees[0] && agreesOn(prefix));
    tests = own;
    return agrees[0];
  }

  private boolean agreesOn(Link prefix) {
    Object key = tests.keyOfPrefix(prefix);
    if (prefix.chain() instanceof Wards wards) {
      return (!resumes || isFiledUnder(wards.fact, key)) && tests.pass(0, prefix, wards.fact);
    }
    return isFiledUnder(prefix, key) && witnessOf(prefix, key) == null;
  }
}
