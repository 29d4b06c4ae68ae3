package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Bucket;

/** Folds the facts of a pattern that match each prefix. */
final class PatternAggregateNode extends PairNode {
  private final AccumulatorStates states;
  private final boolean refolds;
  private final boolean readsPrefix;

  /** Whether the prefix that is being updated must start its fold again. */
  private boolean outdated;

  PatternAggregateNode(
      Step step, Step.Aggregate kind, Producer before, Environment environment, AlphaMemory alpha) {
    super(step, before, environment, alpha);
    states = new AccumulatorStates(kind.binder().apply(environment.session()), propagator);
    refolds = kind.refolds();
    readsPrefix = kind.readsPrefix();
  }

  @Override
  void run() {
    super.run();
    states.publish();
  }

  @Override
  void runUpToInserts() {
    deletePrefixes();
    deleteFacts();
    refileUpdatedFacts();
    updateFacts();
    refileUpdatedPrefixes();
    updatePrefixes();
    insertFacts();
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
    states.add(pair);
  }

  @Override
  void keptByFact(BetaTuple pair) {
    states.remove(pair);
    states.add(pair);
  }

  @Override
  void keptByPrefix(BetaTuple pair) {
    outdated = refolds;
  }

  @Override
  void removed(BetaTuple pair) {
    outdated &= readsPrefix;
    states.remove(pair);
  }

  @Override
  boolean skipsUpdatedPrefixes() {
    return false;
  }
}
