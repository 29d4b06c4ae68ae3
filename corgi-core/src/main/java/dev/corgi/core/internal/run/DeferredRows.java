package dev.corgi.core.internal.run;

import dev.corgi.core.internal.store.StagedTuple;
import java.util.List;
import java.util.function.Predicate;

/** Rows of a run's output that have not been made, though their taker counts them as there. */
interface DeferredRows {
  /**
   * Takes a replay's rows, in the order of their making, and ends.
   *
   * @param delivered tells whether a row had been made before
   */
  void replaceBy(List<StagedTuple> rows, Predicate<StagedTuple> delivered);
}
