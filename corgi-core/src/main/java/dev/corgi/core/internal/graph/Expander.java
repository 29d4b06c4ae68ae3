package dev.corgi.core.internal.graph;

import java.util.List;

/** Computes the values of a variable from the facts before it. */
public interface Expander {
  List<Object> expand(Row prefix);

  /** Returns what must be equal for a value of a later expansion to be the same one. */
  default Object identity(Object value) {
    return value;
  }
}
