package dev.corgi.core;

/**
 * The worst case of finding a query's first match among n facts, or that it has none.
 *
 * @see Query#bound
 */
public enum Bound {
  /** O(n log n): the constraints form no cycle, and one index serves each pair of variables. */
  LOGLINEAR,
  /** O(n^2): the constraints form no cycle, but some pairs of facts are compared one by one. */
  QUADRATIC,
  /**
   * Exponential in the number of variables: there is a cycle, a nested group, or a test of three or
   * more variables. Give such a query a time limit.
   */
  BACKTRACKING
}
