package dev.corgi.core.internal.graph;

import dev.corgi.core.internal.store.Key;

/**
 * A condition of the form {@code own operator other}, which a mapping can serve.
 *
 * @param other reads the one earlier fact of the condition, or the row if there are several
 * @param exact the whole condition, which decides when a key is odd
 * @param decisive whether the keys are odd only where reading them throws
 * @param rereads which keys of a small collection are read again at a later evaluation
 */
public record Relation(
    Key own, Operator operator, Key other, Condition exact, boolean decisive, Rereads rereads) {
  /** A host that compares live values sees changes that nobody announced; this follows it. */
  public enum Rereads {
    NONE,
    OTHER,
    BOTH
  }

  /** Returns the position that {@code other} reads, or -1 if it reads the row. */
  public int position() {
    return exact.reads().length == 1 ? exact.reads()[0] : -1;
  }
}
