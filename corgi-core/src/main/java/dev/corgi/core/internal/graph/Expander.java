package dev.corgi.core.internal.graph;

import java.util.List;

/** Computes the values of a variable from the facts before it. */
public interface Expander {
  List<Object> expand(Row prefix);

  /** The same, and lists the values that it has computed and turned down. */
  default List<Object> expand(Row prefix, List<Object> rejected) {
    return expand(prefix);
  }

  /** Returns what must be equal for a value of a later expansion to be the same one. */
  default Object identity(Object value) {
    return value;
  }
}
