package dev.corgi.core.internal.store;

import java.util.function.Consumer;

/** Whoever keeps the links that an inbox has delivered. */
public interface Holder {
  void forEachHeld(Consumer<? super Link> action);
}
