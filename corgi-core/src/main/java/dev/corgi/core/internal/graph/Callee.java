package dev.corgi.core.internal.graph;

/**
 * One call of another plan, whose steps have become the caller's. The session must follow that plan
 * in the same memory. It is shown each stored row that is new or updated, to copy values from it.
 */
public interface Callee {
  /** Takes a prefix that has reached the call's first step. */
  void enter(Row prefix);

  /** Takes a row that waits for whatever follows the call's last step. */
  void leave(Row result);
}
