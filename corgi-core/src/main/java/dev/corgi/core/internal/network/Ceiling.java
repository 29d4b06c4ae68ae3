package dev.corgi.core.internal.network;

/**
 * How many rows one evaluation may add to a node that has none.
 *
 * @param sure what it may always add
 * @param most what it may add unless its first rows promise far more
 */
public record Ceiling(long sure, long most) {
  /** Rows are not begun if they promise to be this many times what could be stored. */
  static final double DOOMED = 1.5;

  /**
   * Returns the limit, once the rows of the first few of some prefixes have passed the sure one.
   */
  public long after(int taken, int prefixes) {
    return taken > 0 && (double) sure * prefixes / taken > DOOMED * most ? sure : most;
  }
}
