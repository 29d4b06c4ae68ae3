package dev.corgi.core.internal.tally;

import dev.corgi.core.internal.relation.Scores;

/**
 * How the weights of a match's facts combine ({@code times}), and those of matches ({@code plus}).
 */
public enum Semiring {
  /** Counts, which stop at {@link Long#MAX_VALUE}. */
  COUNT(0, 1),
  /** Sums of products, which wrap round as Java's do. */
  SUM(0, 1),
  /** The greatest sum of weights in any match. */
  BEST(Long.MIN_VALUE, 0),
  /** The greatest weight in any match. Weights are not negative. */
  PEAK(Long.MIN_VALUE, 0);

  /** Under {@link #BEST}, a weight that is not known, and so may be higher than any. */
  public static final long UNKNOWN = Scores.UNKNOWN;

  private final long zero;
  private final long one;

  Semiring(long zero, long one) {
    this.zero = zero;
    this.one = one;
  }

  /** Returns the total of no match. */
  public long zero() {
    return zero;
  }

  /** Returns the weight that changes nothing. */
  public long one() {
    return one;
  }

  public long plus(long left, long right) {
    if (zero != 0) {
      return Math.max(left, right);
    }
    long sum = left + right;
    return this == COUNT && sum < 0 ? Long.MAX_VALUE : sum;
  }

  public long times(long left, long right) {
    if (left == zero || right == zero) {
      return zero;
    }
    return switch (this) {
      case COUNT ->
          Math.multiplyHigh(left, right) != 0 || left * right < 0 ? Long.MAX_VALUE : left * right;
      case SUM -> left * right;
      case BEST -> left == UNKNOWN || right == UNKNOWN ? UNKNOWN : left + right;
      case PEAK -> Math.max(left, right);
    };
  }
}
