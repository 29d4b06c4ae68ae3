package dev.corgi.core.internal.search;

import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Makes streams of what searches find. */
public final class Streams {
  private Streams() {}

  /** Returns the values that a supplier gives before its first null, each when it is asked for. */
  public static <T> Stream<T> lazy(Supplier<@Nullable T> next) {
    Spliterator<T> values =
        new Spliterators.AbstractSpliterator<>(
            Long.MAX_VALUE, Spliterator.ORDERED | Spliterator.NONNULL) {
          @Override
          public boolean tryAdvance(Consumer<? super T> action) {
            T value = next.get();
            if (value != null) {
              action.accept(value);
            }
            return value != null;
          }
        };
    return StreamSupport.stream(values, false);
  }
}
