package dev.corgi.core.internal.store;

import java.util.function.Consumer;

/** Whoever keeps the tuples that an input has delivered. */
public interface Holder {
  void forEachHeld(Consumer<? super StagedTuple> action);
}
