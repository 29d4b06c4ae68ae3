package dev.corgi.core.internal.tally;

import dev.corgi.core.internal.relation.Scores;

/**
 * How the weights of a match's facts combine ({@code times}), and those of matches ({@code plus}).
 */
public enum Semiring {
  /** Counts, which stop at {@link Long#MAX_VALUE}. */
  COUNT,

  /** The greatest sum of weights in any match. */
  BEST;

  /** Under {@link #BEST}, a weight that is not known, and so may be higher than any. */
  public static final long UNKNOWN = Scores.UNKNOWN;

  /** Returns the total of no match. */
  public long zero() {
    return this == COUNT ? 0 : Long.MIN_VALUE;
  }

  /** Returns the weight that changes nothing. */
  public long one() {
    return this == COUNT ? 1 : 0;
  }

  public long plus(long left, long right) {
    if (this == BEST) {
      return Math.max(left, right);
    }
    return left + right < 0 ? Long.MAX_VALUE : left + right;
  }

  public long times(long left, long right) {
    if (left == zero() || right == zero()) {
      return zero();
    } else if (this == BEST) {
      return left == UNKNOWN || right == UNKNOWN ? UNKNOWN : left + right;
    }
    return Math.multiplyHigh(left, right) != 0 || left * right < 0 ? Long.MAX_VALUE : left * right;
  }
}
