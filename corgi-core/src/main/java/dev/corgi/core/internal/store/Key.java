package dev.corgi.core.internal.store;

/** Reads one side of a relation. Equal keys read the same value, and share a column. */
@FunctionalInterface
public interface Key {
  /** Reads from a fact, or from a row of entries if the key spans several variables. */
  void read(Object input, KeyValue out);
}
