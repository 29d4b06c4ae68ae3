package dev.corgi.core.internal.graph;

import dev.corgi.core.internal.store.FactCollection;
import org.jspecify.annotations.Nullable;

/** Where the facts of a variable come from. Steps with the same source share one collection. */
public interface Source {
  /** Returns a task that moves the changes waiting in the host into a collection. */
  Runnable connect(Object host, FactCollection collection);

  /** Returns the fact that a value of the collection stands for, so that it can be prefetched. */
  default @Nullable Object factOf(Object value) {
    return value;
  }
}
