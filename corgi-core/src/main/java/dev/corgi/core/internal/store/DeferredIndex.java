package dev.corgi.core.internal.store;

import dev.corgi.core.internal.graph.Source;
import java.util.function.IntFunction;

/**
 * The first facts of a hash index, which get no tuple until they are asked for. They are filed, in
 * their order, before the index does anything that could meet them. So nothing can tell that they
 * were not there from the start. Those of a pattern without a key are all filed at once.
 */
public sealed class DeferredIndex permits KeyedDeferredIndex {
  final HashIndex index;
  final Source.FactBatch batch;
  final IntFunction<StagedTuple> tuples;

  /**
   * Defers the filling of an empty index.
   *
   * @param tuples makes the tuple of a fact
   */
  public DeferredIndex(HashIndex index, Source.FactBatch batch, IntFunction<StagedTuple> tuples) {
    this.index = index;
    this.batch = batch;
    this.tuples = tuples;
  }

  /** Puts it to use. */
  public void open() {
    index.setDeferred(this);
  }

  /** Returns about how many different keys are left. */
  int keys() {
    return 1;
  }

  /** Files a fact that is still here. */
  public void fetch(int fact) {
    takeAll();
  }

  /** Files the facts that may have a hash. */
  void take(int hash) {
    takeAll();
  }

  void takeAll() {
    for (int fact = 0; fact < batch.size(); fact++) {
      index.file(tuples.apply(fact), null, 0, true);
    }
    index.setDeferred(null);
  }
}
