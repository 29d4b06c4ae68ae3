package dev.corgi.core.internal.graph;

/** The order in which a step takes the changes that the step before it has made. */
public enum Arrival {
  /** Last made first, behind any that wait from an earlier evaluation. */
  REVERSED,
  /** First made first, ahead of any that wait. */
  IN_ORDER
}
