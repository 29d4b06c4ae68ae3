package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Bucket;
import dev.corgi.core.internal.store.Partial;

/** Folds the facts of a pattern that match each prefix. */
final class PatternAggregateNode extends PairNode {
  private final Cells cells;
  private final boolean refolds;
  private final boolean readsPrefix;

  /** Whether the prefix that is being updated must start its fold again. */
  private boolean outdated;

  PatternAggregateNode(
      Step step, Step.Aggregate kind, Producer before, Environment environment, Feed feed) {
    super(step, before, environment, feed);
    cells = new Cells(kind.binder().apply(environment.host()), outlet);
    refolds = kind.refolds();
    readsPrefix = kind.readsPrefix();
  }

  @Override
  void run() {
    super.run();
    cells.publish();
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
  void insertPrefix(Partial prefix) {
    cells.open(prefix);
    super.insertPrefix(prefix);
  }

  @Override
  void updatePrefix(Partial prefix) {
    cells.touch(prefix);
    Bucket partners = partnersOf(prefix);
    Partial first = prefix.firstChild();
    if (first != null && first.fact().chain() != partners) {
      cells.restart(prefix);
    }
    outdated = false;
    merge(prefix, partners);
    if (outdated) {
      cells.restart(prefix);
    }
  }

  @Override
  void deletePrefix(Partial prefix) {
    cells.close(prefix);
    super.deletePrefix(prefix);
  }

  @Override
  void added(Partial pair) {
    cells.add(pair);
  }

  @Override
  void keptByFact(Partial pair) {
    cells.remove(pair);
    cells.add(pair);
  }

  @Override
  void keptByPrefix(Partial pair) {
    outdated = refolds;
  }

  @Override
  void removed(Partial pair) {
    outdated &= readsPrefix;
    cells.remove(pair);
  }

  @Override
  boolean skipsUpdatedPrefixes() {
    return false;
  }
}
