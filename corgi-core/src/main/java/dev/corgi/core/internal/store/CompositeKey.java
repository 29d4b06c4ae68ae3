package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A key of several parts, with the hash that they had when it was made. */
public final class CompositeKey {
  /** The first part, or the key of all but the last. Two parts so take one small object. */
  private final @Nullable Object start;

  private final @Nullable Object last;
  private final int hash;

  /** Adds a part to a first one, or to a key of several. */
  public CompositeKey(@Nullable Object start, @Nullable Object last) {
    this.start = start;
    this.last = last;
    hash = Objects.hashCode(start) * 0x9E3779B1 + Objects.hashCode(last) * 0x85EBCA6B;
  }

  /** Returns one of the parts, given how many there are. */
  public @Nullable Object part(int index, int count) {
    if (index == count - 1) {
      return last;
    }
    return count == 2 ? start : ((CompositeKey) requireNonNull(start)).part(index, count - 1);
  }

  boolean isFixed() {
    return HashIndex.isFixed(start) && KeyValue.isFixed(last);
  }

  /** Tells whether a key, of one part or of several, has a NaN. */
  public static boolean hasNaN(@Nullable Object key) {
    return key instanceof CompositeKey parts
        ? hasNaN(parts.start) || hasNaN(parts.last)
        : (key instanceof Double real && real.isNaN())
            || (key instanceof Float small && small.isNaN());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CompositeKey key
        && hash == key.hash
        && Objects.equals(start, key.start)
        && Objects.equals(last, key.last);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
