package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Totalling;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Folds the facts of a pattern that match each prefix. */
final class PatternAggregateNode extends PairNode {
  /** What a change to totals costs, in tuples. */
  private static final int SETTING_UP = 64;

  private final Step.Aggregate kind;
  private AccumulatorStates states;

  /** Whether the prefix that is being updated must start its fold again. */
  private boolean outdated;

  /** What does its work while it stores no members, or null. */
  private @Nullable TotalsMode totals;

  private long pairs;

  /** The pairs that it must expect before it tries to do without them. */
  private double nextTry;

  /** Its functions as totals, or null if it can never do without its members. */
  private @Nullable Totalling functions;

  private long[] scratch;

  PatternAggregateNode(
      Step step, Step.Aggregate kind, Producer before, Environment environment, AlphaMemory alpha) {
    super(step, before, environment, alpha);
    this.kind = kind;
    bind();
  }

  private void bind() {
    Supplier<Fold> folds = kind.binder().apply(environment.session());
    states = new AccumulatorStates(folds, propagator);
    functions = pattern().lookup().agrees() ? folds.get().totalling() : null;
    scratch = new long[functions == null ? 0 : functions.width()];
  }

  @Override
  public void reset() {
    super.reset();
    totals = null;
    pairs = 0;
    nextTry = 0;
    bind();
  }

  @Override
  void run() {
    runUpToInserts();
    considerTotals(prefixes.inserts.size() * candidates());
    if (totals == null || !totals.takeNewPrefixes()) {
      storeMembers();
      insertPrefixes();
    }
    states.publish();
  }

  @Override
  void runUpToInserts() {
    deletePrefixes();
    if (totals == null || !totals.takeDeletesAndUpdates()) {
      storeMembers();
      deleteFacts();
      refileUpdatedFacts();
      updateFacts();
      refileUpdatedPrefixes();
      updatePrefixes();
    }
    int held = prefixes.live() - prefixes.inserts.size();
    considerTotals((double) facts.inserts.size() * held / Math.max(1, hashes.prefixKeys()));
    if (totals == null || !totals.takeNewFacts()) {
      storeMembers();
      insertFacts();
    }
  }

  /** Drops its rows for totals if, with some more pairs, they would be many for each tuple. */
  private void considerTotals(double more) {
    double expected = pairs + more;
    if (totals != null
        || functions == null
        || expected <= nextTry
        || expected
            <= (double) environment.tuning().saving()
                * (prefixes.live() + factCount() + SETTING_UP)) {
      return;
    }
    nextTry = 2 * expected;
    List<Relation> relations =
        tests.indexed() == tests.count() ? List.of() : pruner.keys().exactly();
    TotalsMode mode = relations == null ? null : new TotalsMode(this, states, functions, relations);
    if (mode != null && mode.adopt()) {
      totals = mode;
      pairs = 0;
    }
  }

  /** Makes a row for each member, if it has done without them. */
  void storeMembers() {
    TotalsMode mode = totals;
    if (mode != null) {
      totals = null;
      pairs = mode.store();
      nextTry = 2.0 * pairs;
    }
  }

  @Override
  boolean defers(int count) {
    return totals == null && super.defers(count);
  }

  @Override
  public void moveLast(StagedTuple fact, @Nullable Object key) {
    if (totals != null && !isFiledUnder(fact, key)) {
      storeMembers();
    }
    super.moveLast(fact, key);
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    states.open(prefix);
    super.insertPrefix(prefix);
  }

  @Override
  void updatePrefix(BetaTuple prefix) {
    states.touch(prefix);
    Bucket partners = partnersOf(prefix);
    BetaTuple first = prefix.firstChild();
    if (first != null && first.fact().chain() != partners) {
      states.restart(prefix);
    }
    outdated = false;
    merge(prefix, partners);
    if (outdated) {
      states.restart(prefix);
    }
  }

  @Override
  void deletePrefix(BetaTuple prefix) {
    states.close(prefix);
    super.deletePrefix(prefix);
  }

  @Override
  void added(BetaTuple pair) {
    pairs++;
    states.add(pair);
  }

  @Override
  void keptByFact(BetaTuple pair) {
    takeBack(pair);
    states.add(pair);
  }

  @Override
  void keptByPrefix(BetaTuple pair) {
    outdated = kind.refolds();
  }

  @Override
  void removed(BetaTuple pair) {
    pairs--;
    outdated &= kind.readsPrefix();
    takeBack(pair);
  }

  /** A fraction that is added to a sum and taken back leaves a trace, which no total would have. */
  private void takeBack(BetaTuple pair) {
    if (functions != null
        && !AccumulatorStates.isStale(pair.prefix())
        && !functions.read(pair.memo(), factCount(), scratch)) {
      functions = null;
    }
    states.remove(pair);
  }

  @Override
  boolean skipsUpdatedPrefixes() {
    return false;
  }
}
