package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.index.Candidates;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.DeferredIndex;
import dev.corgi.core.internal.store.HashIndex;
import dev.corgi.core.internal.store.Index;
import dev.corgi.core.internal.store.KeyedDeferredIndex;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A node that files the facts of a pattern, and its prefixes, in an index. */
public abstract class PatternNode extends Node {
  final StagedChanges facts;
  JoinConditions tests;
  final Index index;
  Pruner pruner;
  private final AlphaMemory alpha;
  private final boolean joins;

  PatternNode(Step step, Producer before, Environment environment, AlphaMemory alpha, Index index) {
    super(step, before, environment);
    this.alpha = alpha;
    this.index = index;
    joins = step.kind().joins();
    tests = new JoinConditions(requireNonNull(step.pattern()), environment.session());
    pruner = new Pruner(requireNonNull(step.pattern()).keys(), environment);
    facts = new StagedChanges(Arrival.IN_ORDER, this::forEachFact);
    alpha.propagator().add(facts);
    alpha.readers().add(this);
  }

  public final AlphaMemory alpha() {
    return alpha;
  }

  public final Pattern pattern() {
    return requireNonNull(step.pattern());
  }

  public final JoinConditions conditions() {
    return tests;
  }

  /** Has it ask other conditions, as it does of recorded keys while their past is replayed. */
  public final void setConditions(JoinConditions others) {
    tests = others;
    pruner = new Pruner(others.keys(), environment);
  }

  /** Tells whether it has an index of its own that may leave few pairs, as one bound does not. */
  public final boolean mayPruneMost() {
    if (tests.indexed() == tests.count()) {
      return false;
    }
    for (List<Relation> relations : pruner.keys().alternatives()) {
      if (relations.size() > 1 || !relations.get(0).operator().isOrder()) {
        return true;
      }
    }
    return false;
  }

  @Override
  final void changePhase() {
    pruner.forgetAll();
  }

  /**
   * Turns an index to the candidates of a probe, and returns it; or null if they must be scanned.
   *
   * @param ofFacts whether the index has facts, and the probe is a prefix
   */
  final @Nullable Candidates open(
      @Nullable Candidates candidates,
      StagedTuple probe,
      boolean ofFacts,
      int firstPlace,
      boolean wantsOne) {
    if (candidates == null || !candidates.open(probe, firstPlace, wantsOne)) {
      return null;
    } else if (environment.policy().verifies()
        && !candidates.prunesOnly(
            other ->
                ofFacts ? tests.passForPrefix(probe, other) : tests.passForFact(other, probe))) {
      throw new Environment.Disagreement(step.describe());
    }
    return candidates;
  }

  /** Returns the changes of its facts that it has yet to take. */
  public final StagedChanges facts() {
    return facts;
  }

  public final boolean joins() {
    return joins;
  }

  /** Guesses the share of its candidates that a prefix matches. */
  public final double selectivity() {
    Pattern pattern = pattern();
    double share = 1;
    for (int i = pattern.lookup().width(); i < pattern.conditions().size(); i++) {
      Relation relation = pattern.conditions().get(i).relation();
      share *= relation != null && relation.operator() == Operator.NOT_EQUAL ? 0.9 : 0.5;
    }
    return share;
  }

  /** Tells whether it is a {@code not} that its hash index alone decides. */
  public final boolean isLookup() {
    return passes(false) && index instanceof HashIndex && tests.indexed() == tests.count();
  }

  public final boolean hasFactUnder(@Nullable Object key) {
    Bucket bucket = index.first(key, true);
    return bucket != null && !bucket.isEmpty();
  }

  public final int factCount() {
    return alpha.size();
  }

  /** Returns how many facts a prefix may expect the index to offer it, if all new ones differ. */
  public final double candidates() {
    return alpha.size()
        / (tests.indexed() == 0 ? 1.0 : Math.max(1, index.factKeys() + facts.inserts.size()));
  }

  /** The same if all new facts have one key. */
  public final double mostCandidates() {
    return facts.inserts.size() > alpha.size() / 2 ? alpha.size() : candidates();
  }

  /**
   * Returns the first fact that the index offers for a key, from which {@link Row#next} leads on.
   * If there is no key, deferred facts get no tuples, and one row stands for each in turn.
   */
  public final @Nullable Row firstFact(@Nullable Object key) {
    Source.FactBatch batch = unkeyedBatch();
    if (batch != null) {
      return new Browser(batch, step.position()).next();
    }
    return firstFiled(key);
  }

  final @Nullable StagedTuple firstFiled(@Nullable Object key) {
    Bucket bucket = index.first(key, true);
    return bucket == null ? null : bucket.first();
  }

  private Source.@Nullable FactBatch unkeyedBatch() {
    return tests.indexed() == 0 && index instanceof HashIndex hashes
        ? hashes.deferredFacts()
        : null;
  }

  /** Tells whether two nodes without a key have the same facts and causes, in the same order. */
  public final boolean hasFactsOf(PatternNode other) {
    Source.FactBatch batch = unkeyedBatch();
    Source.FactBatch otherBatch = other.unkeyedBatch();
    if (batch != null && otherBatch != null && batch.isSameAs(otherBatch)) {
      return true;
    }
    Row own = firstFact(null);
    Row that = other.firstFact(null);
    while (own != null
        && that != null
        && own.value() == that.value()
        && Objects.equals(own.cause(), that.cause())) {
      own = own.next();
      that = that.next();
    }
    return own == null && that == null;
  }

  private static final class Browser extends Row {
    private final Source.FactBatch batch;
    private int next;

    Browser(Source.FactBatch batch, int position) {
      super(null, position, null, null);
      this.batch = batch;
    }

    @Override
    public @Nullable Row next() {
      if (next == batch.size()) {
        return null;
      }
      pointAt(batch.value(next));
      setCause(batch.cause(next++));
      return this;
    }
  }

  /** Visits its facts in the order in which a prefix meets them. Their chains are buckets. */
  public final void forEachFact(Consumer<? super StagedTuple> action) {
    index.forEach(true, action);
  }

  /** Takes all changes but new prefixes. The next {@link #evaluate} goes on from there. */
  public final void evaluateAllButInserts() {
    begin();
    runUpToInserts();
  }

  /** Tells whether some first facts are best indexed on first use. */
  boolean defers(int count) {
    // Without a key the first use files them all, but a lazy first batch may file none.
    long askers = tests.indexed() > 0 ? 1L + roots() : 1;
    return count / askers >= environment.tuning().factsPerRoot()
        && (tests.indexed() > 0 || joins())
        && index instanceof HashIndex hashes
        && hashes.isEmpty()
        && facts.isEmpty()
        && substitute() == null;
  }

  /**
   * Reads the keys of a batch, as an insert of each fact would. Returns null if one is not fixed.
   */
  final @Nullable DeferredIndex defer(Source.FactBatch batch) {
    int position = step.position();
    long time = environment.ticks(batch.size());
    IntFunction<StagedTuple> tuples =
        fact -> {
          StagedTuple tuple = new StagedTuple(null, position, batch.value(fact), batch.cause(fact));
          facts.own(tuple, time + fact);
          batch.took(fact, tuple);
          return tuple;
        };
    if (tests.indexed() == 0) {
      return new DeferredIndex((HashIndex) index, batch, tuples);
    }
    KeyedDeferredIndex deferred = new KeyedDeferredIndex((HashIndex) index, batch, tuples);
    Row row = new Row(null, position, null, null);
    try {
      for (int fact = 0; fact < batch.size(); fact++) {
        row.pointAt(batch.value(fact));
        if (!deferred.add(tests.keyOfFact(row))) {
          return null;
        }
      }
    } catch (RuntimeException e) {
      environment.putOff(e, () -> tests.keyOfFact(row));
      return null;
    }
    return deferred;
  }

  @Override
  public final void close() {
    super.close();
    alpha.propagator().close(facts);
    alpha.readers().remove(this);
  }

  @Override
  public void reset() {
    super.reset();
    index.clear();
    pruner.forgetAll();
    tests.bind();
  }

  @Override
  public final long factsSoFar() {
    return super.factsSoFar() + alpha.size();
  }

  @Override
  final boolean hasOtherChanges() {
    return !facts.isEmpty();
  }

  @Override
  void run() {
    runUpToInserts();
    insertPrefixes();
  }

  /** Tells whether a prefix goes on without a fact, given whether it has a matching one. */
  public boolean passes(boolean witnessed) {
    return false;
  }

  abstract void runUpToInserts();

  abstract void insertFact(StagedTuple fact);

  /** Also finishes an insert or an update that has thrown. */
  abstract void updateFact(StagedTuple fact);

  /** Files a fact again, behind the others of a key. */
  public abstract void moveLast(StagedTuple fact, @Nullable Object key);

  /** The same, for a node that must know which of the other facts have changed. */
  void moveLast(StagedTuple fact, @Nullable Object key, Source.Backlog others) {
    moveLast(fact, key);
  }

  /**
   * Tells whether it stores the rows that other conditions would give, under their keys.
   *
   * @param exactly false if it may lack some
   */
  public boolean agreesWith(JoinConditions others, boolean exactly) {
    return false;
  }

  static boolean isFiledUnder(StagedTuple tuple, @Nullable Object key) {
    Bucket bucket = (Bucket) requireNonNull(tuple.chain());
    return !bucket.isLoose() && Objects.equals(bucket.key(), key);
  }

  /**
   * Moves a fact behind the others, as Phreak does after an update that its pattern does not watch.
   */
  public final void touch(StagedTuple fact, Source.Backlog others) {
    Substitute substitute = substitute();
    if (substitute != null) {
      substitute.touch(this, fact, others);
    } else if (fact.chain() != null) {
      moveLast(fact, tests.keyOfFact(fact), others);
    }
  }

  final void insertFacts() {
    changePhase();

    while (facts.inserts.size() > 0) {
      environment.pauseIfAsked();
      StagedTuple fact = requireNonNull(facts.inserts.poll());
      try {
        insertFact(fact);
      } catch (RuntimeException e) {
        facts.update(fact);
        throw e;
      }
    }
  }

  final void updateFacts() {
    changePhase();
    for (StagedTuple fact = facts.updates.poll(); fact != null; fact = facts.updates.poll()) {
      try {
        updateFact(fact);
      } catch (RuntimeException e) {
        facts.update(fact);
        throw e;
      }
    }
  }

  final void unfile(StagedTuple tuple) {
    if (tuple.chain() != null) {
      index.remove(tuple);
    }
  }

  /** Takes back a row that it has made. */
  public void withdraw(BetaTuple row) {
    row.detach();
    propagator.delete(row);
  }
}
