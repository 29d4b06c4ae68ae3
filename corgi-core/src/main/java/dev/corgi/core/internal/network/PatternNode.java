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
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.HashIndex;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Index;
import dev.corgi.core.internal.store.KeyedShelf;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import dev.corgi.core.internal.store.Shelf;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A node that files the facts of a pattern, and its prefixes, in an index. */
public abstract class PatternNode extends Node {
  final Inbox facts;
  Tests tests;
  final Index index;
  private final Feed feed;

  PatternNode(Step step, Producer before, Environment environment, Feed feed, Index index) {
    super(step, before, environment);
    this.feed = feed;
    this.index = index;
    tests = new Tests(requireNonNull(step.kind().pattern()), environment.host());
    facts = new Inbox(Arrival.IN_ORDER, this::forEachFact);
    feed.outlet().add(facts);
    feed.readers().add(this);
  }

  public final Feed feed() {
    return feed;
  }

  public final Pattern pattern() {
    return requireNonNull(step.kind().pattern());
  }

  public final Tests conditions() {
    return tests;
  }

  /** Has it ask other conditions, as it does of recorded keys while their past is replayed. */
  public final void setConditions(Tests others) {
    tests = others;
  }

  /** Returns the changes of its facts that it has yet to take. */
  public final Inbox facts() {
    return facts;
  }

  public final boolean joins() {
    return step.kind().joins();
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
    return feed.size();
  }

  /** Returns how many facts a prefix may expect the index to offer it, if all new ones differ. */
  public final double candidates() {
    return feed.size()
        / (tests.indexed() == 0 ? 1.0 : Math.max(1, index.factKeys() + facts.inserts.size()));
  }

  /** The same if all new facts have one key. */
  public final double mostCandidates() {
    return facts.inserts.size() > feed.size() / 2 ? feed.size() : candidates();
  }

  /**
   * Returns the first fact that the index offers for a key, from which {@link Row#next} leads on.
   * If there is no key, facts stay on their shelf, and one row stands for each in turn.
   */
  public final @Nullable Row firstFact(@Nullable Object key) {
    Source.Lot lot = unkeyedLot();
    if (lot != null) {
      return new Browser(lot, step.position()).next();
    }
    return firstFiled(key);
  }

  final @Nullable Link firstFiled(@Nullable Object key) {
    Bucket bucket = index.first(key, true);
    return bucket == null ? null : bucket.first();
  }

  private Source.@Nullable Lot unkeyedLot() {
    return tests.indexed() == 0 && index instanceof HashIndex hashes ? hashes.shelved() : null;
  }

  /** Tells whether two nodes without a key have the same facts and causes, in the same order. */
  public final boolean hasFactsOf(PatternNode other) {
    Source.Lot lot = unkeyedLot();
    Source.Lot otherLot = other.unkeyedLot();
    if (lot != null && otherLot != null && lot.isSameAs(otherLot)) {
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
    private final Source.Lot lot;
    private int next;

    Browser(Source.Lot lot, int position) {
      super(null, position, null, null);
      this.lot = lot;
    }

    @Override
    public @Nullable Row next() {
      if (next == lot.size()) {
        return null;
      }
      pointAt(lot.value(next));
      setCause(lot.cause(next++));
      return this;
    }
  }

  /** Visits its facts in the order in which a prefix meets them. Their chains are buckets. */
  public final void forEachFact(Consumer<? super Link> action) {
    index.forEach(true, action);
  }

  /** Takes all changes but new prefixes. The next {@link #evaluate} goes on from there. */
  public final void evaluateAllButInserts() {
    begin();
    runUpToInserts();
  }

  /** Tells whether some first facts would best wait on a shelf. */
  final boolean shelves(int count) {
    // Without a key they all come off at once, unless a speculation needs none of them.
    long askers = tests.indexed() > 0 ? 1L + roots() : 1;
    return count / askers >= environment.tuning().factsPerRoot()
        && (tests.indexed() > 0 || joins())
        && index instanceof HashIndex hashes
        && hashes.isEmpty()
        && facts.isEmpty()
        && substitute() == null;
  }

  /** Reads the keys of a lot, as an insert of each fact would. Returns null if one is not fixed. */
  final @Nullable Shelf shelve(Source.Lot lot) {
    int position = step.position();
    long time = environment.ticks(lot.size());
    IntFunction<Link> links =
        fact -> {
          Link link = new Link(null, position, lot.value(fact), lot.cause(fact));
          facts.own(link, time + fact);
          lot.took(fact, link);
          return link;
        };
    if (tests.indexed() == 0) {
      return new Shelf((HashIndex) index, lot, links);
    }
    KeyedShelf shelf = new KeyedShelf((HashIndex) index, lot, links);
    Row row = new Row(null, position, null, null);
    try {
      for (int fact = 0; fact < lot.size(); fact++) {
        row.pointAt(lot.value(fact));
        if (!shelf.add(tests.keyOfFact(row))) {
          return null;
        }
      }
    } catch (RuntimeException e) {
      environment.putOff(e, () -> tests.keyOfFact(row));
      return null;
    }
    return shelf;
  }

  @Override
  public final void close() {
    super.close();
    feed.outlet().close(facts);
    feed.readers().remove(this);
  }

  @Override
  public final long factsSoFar() {
    return super.factsSoFar() + feed.size();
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

  abstract void insertFact(Link fact);

  /** Also finishes an insert or an update that has thrown. */
  abstract void updateFact(Link fact);

  /** Files a fact again, behind the others of a key. */
  public abstract void moveLast(Link fact, @Nullable Object key);

  /**
   * Tells whether it stores the rows that other conditions would give, under their keys.
   *
   * @param exactly false if it may lack some
   */
  public boolean agreesWith(Tests others, boolean exactly) {
    return false;
  }

  static boolean isFiledUnder(Link link, @Nullable Object key) {
    Bucket bucket = (Bucket) requireNonNull(link.chain());
    return !bucket.isLoose() && Objects.equals(bucket.key(), key);
  }

  /**
   * Moves a fact behind the others, as Phreak does after an update that its pattern does not watch.
   */
  public final void touch(Link fact) {
    Substitute substitute = substitute();
    if (substitute != null) {
      substitute.touch(this, fact);
    } else if (fact.chain() != null) {
      moveLast(fact, tests.keyOfFact(fact));
    }
  }

  final void insertFacts() {

    while (facts.inserts.size() > 0) {
      environment.pauseIfAsked();
      Link fact = requireNonNull(facts.inserts.poll());
      try {
        insertFact(fact);
      } catch (RuntimeException e) {
        facts.update(fact);
        throw e;
      }
    }
  }

  final void updateFacts() {
    for (Link fact = facts.updates.poll(); fact != null; fact = facts.updates.poll()) {
      try {
        updateFact(fact);
      } catch (RuntimeException e) {
        facts.update(fact);
        throw e;
      }
    }
  }

  final void unfile(Link link) {
    if (link.chain() != null) {
      index.remove(link);
    }
  }

  /** Takes back a row that it has made. */
  public void withdraw(Partial row) {
    row.detach();
    outlet.delete(row);
  }
}
