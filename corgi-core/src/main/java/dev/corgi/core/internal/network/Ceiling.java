package dev.corgi.core.internal.network;

/**
 * How many rows one evaluation may add to a node that has none.
 *
 * @param sure what it may always add
 * @param most what it may add unless its first rows promise far more
 */
public record Ceiling(long sure, long most) {
  /** Rows are not begun if they promise to be this many times what could be stored. */
  private static final double DOOMED = 1.5;

  /**
   * Returns the limit, once the rows of the first few of some prefixes have passed the sure one.
   */
  public long after(int taken, int prefixes) {
    return isDoomed(0, sure, taken, prefixes, most) ? sure : most;
  }

  /**
   * Tells whether the prefixes that are left, if they are like those taken, need far more room than
   * there is.
   *
   * @param before the rows that were there already
   * @param added the rows of the prefixes taken
   */
  static boolean isDoomed(long before, long added, int taken, int prefixes, long room) {
    return taken > 0 && before + (double) added * prefixes / taken > DOOMED * room;
  }
}
