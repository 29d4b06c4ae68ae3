package dev.corgi.core.internal.store;

import org.jspecify.annotations.Nullable;

/**
 * A closed range of keys, at first of all. Texts share their bits when they begin alike, as codes
 * and ids do, so each end also has its text.
 */
public final class Range {
  long low = Long.MIN_VALUE;
  long high = Long.MAX_VALUE;
  @Nullable String lowText;
  @Nullable String highText;

  /** Moves one end inwards to a key. A strict bound may still include equal objects. */
  public void narrow(boolean lower, boolean strict, long bits, @Nullable Object object) {
    boolean excludes = strict && object == null;
    if (object == KeyValue.NULL) {
      low = Long.MAX_VALUE;
      high = Long.MIN_VALUE;
    } else if (lower && bits >= low) {
      low = excludes && bits < Long.MAX_VALUE ? bits + 1 : bits;
      lowText = object instanceof String text ? text : null;
    } else if (!lower && bits <= high) {
      high = excludes && bits > Long.MIN_VALUE ? bits - 1 : bits;
      highText = object instanceof String text ? text : null;
    }
  }

  public boolean hasLowEnd() {
    return low != Long.MIN_VALUE;
  }
}
