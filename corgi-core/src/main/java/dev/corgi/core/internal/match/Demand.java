package dev.corgi.core.internal.match;

/** What it takes to follow a graph on demand. The more, the longer its rows are stored. */
public enum Demand {
  USUAL,
  /** A change is slow to follow, or many matches must be found at once. */
  COSTLY,
  /** Every match of an evaluation must be found at once, which takes more memory than its row. */
  EVERY_MATCH
}
