package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * An argument of a lambda of the executable model.
 *
 * @param binding what reads it from its fact, or null if it is the fact
 */
record Argument(int position, @Nullable Declaration binding) {
  static final int OWN = -1;

  /** Returns null for one that is not read from a fact. */
  static @Nullable Argument of(Declaration declaration, int ownPosition) {
    int position =
        declaration.isGlobal() || declaration.getPattern() == null
            ? -1
            : declaration.getTupleIndex();
    return position < 0
        ? null
        : new Argument(
            position >= ownPosition ? OWN : position,
            Checks.isWholeFact(declaration) ? null : declaration);
  }

  boolean isOfPrefix() {
    return position != OWN;
  }

  Object read(Row prefix, Row fact) {
    return read(isOfPrefix() ? prefix : fact);
  }

  /** Reads it from a row of its own side. */
  Object read(Row row) {
    Object object = TupleChain.handle((isOfPrefix() ? row.at(position) : row).value()).getObject();
    return binding == null ? object : binding.getValue(null, object);
  }
}
