package dev.corgi.core.internal.store;

import dev.corgi.core.internal.graph.KeyValue;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A key of several parts, with the hash that they had when it was made. */
public final class CompositeKey {
  private final @Nullable Object[] parts;
  private final int hash;

  public CompositeKey(@Nullable Object[] parts) {
    this.parts = parts;
    int mixed = 0;
    for (Object part : parts) {
      mixed = (mixed + Objects.hashCode(part)) * 0x9E3779B1;
    }
    hash = mixed;
  }

  public @Nullable Object part(int index) {
    return parts[index];
  }

  boolean isFixed() {
    for (Object part : parts) {
      if (!KeyValue.isFixed(part)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CompositeKey key && hash == key.hash && Arrays.equals(parts, key.parts);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
