package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.KeyValue;
import org.jspecify.annotations.Nullable;

/** The keys of bound facts, against which a {@link Link} compares candidates. */
final class Probe {
  private static final long[] NO_BITS = {};
  private static final Object[] NO_OBJECTS = {};

  long[] bits = NO_BITS;
  @Nullable Object[] objects = NO_OBJECTS;
  boolean odd;

  void reset(int keys) {
    if (bits.length < keys) {
      bits = new long[keys];
      objects = new Object[keys];
    }
    odd = false;
  }

  void set(int index, long newBits, @Nullable Object object) {
    bits[index] = newBits;
    if (objects[index] != object) {
      objects[index] = object;
    }
    odd |= object == KeyValue.ODD;
  }
}
