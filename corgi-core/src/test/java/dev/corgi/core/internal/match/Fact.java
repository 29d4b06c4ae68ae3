package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Row;

/** A mutable fact with a few small numbers. */
final class Fact {
  static final int FIELDS = 3;

  /** Stands for a value that no key can compare. */
  static final int ODD = 99;

  final int id;
  final int type;
  final int[] values = new int[FIELDS];

  Fact(int id, int type) {
    this.id = id;
    this.type = type;
  }

  static int read(Row row, int position, int field) {
    return row.get(position) instanceof Fact fact
        ? fact.values[field]
        : ((int[]) row.get(position))[0];
  }

  @Override
  public String toString() {
    return "ABC".charAt(type) + "" + id;
  }
}
