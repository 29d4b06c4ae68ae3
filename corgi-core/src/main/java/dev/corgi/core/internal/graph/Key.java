package dev.corgi.core.internal.graph;

/** Reads one side of a relation from a row, in a form that can be kept and compared. */
public interface Key {
  void read(Row row, KeyValue out);

  /** Tells whether the value provably cannot change while the fact is the same object. */
  default boolean isConstant() {
    return false;
  }

  /** Returns what is equal for keys that read the same of one fact, at whichever position. */
  default Object meaning() {
    return this;
  }
}
