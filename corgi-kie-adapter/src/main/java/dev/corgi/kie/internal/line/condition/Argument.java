package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.expression.Property;
import org.drools.base.rule.Declaration;
import org.drools.model.functions.Function1;
import org.jspecify.annotations.Nullable;

/**
 * What a constraint is passed in place of a tuple.
 *
 * @param position that of its fact; or, if there is a layout, its index in that
 * @param binding what reads it from its fact, or null if it is the fact
 * @param layout null unless a call of a query derives its fact from others
 */
record Argument(
    int position, @Nullable Function1<Object, Object> binding, @Nullable Layout layout) {
  static final Argument OWN = new Argument(-1, null, null);

  /**
   * Returns one that reads an index of a tuple.
   *
   * @param layout that of the prefixes
   */
  static Argument at(int index, @Nullable Function1<Object, Object> binding, Layout layout) {
    if (index > layout.index()) {
      return new Argument(OWN.position, binding, null);
    }
    return layout.derives(index)
        ? new Argument(index, binding, layout)
        : new Argument(layout.positionOf(index), binding, null);
  }

  /** Returns null for one that is not read from a fact. */
  static @Nullable Argument of(Declaration declaration, Layout layout) {
    Argument plain = of(declaration);
    return plain == null ? null : at(plain.position, plain.binding, layout);
  }

  /** The same for prefixes whose positions are the indexes of a tuple. */
  static @Nullable Argument of(Declaration declaration) {
    int index =
        declaration.isGlobal() || declaration.getPattern() == null
            ? -1
            : declaration.getTupleIndex();
    return index < 0
        ? null
        : new Argument(
            index,
            Property.isWholeFact(declaration)
                ? null
                : ModelConstraints.getterOf(declaration.getExtractor()),
            null);
  }

  boolean isOfPrefix() {
    return position >= 0;
  }

  Object read(Row prefix, Row fact) {
    return read(isOfPrefix() ? prefix : fact);
  }

  /** Reads it from a row of its own side. */
  Object read(Row row) {
    Object object =
        layout != null
            ? layout.objectAt(row, position)
            : TupleChain.handle((isOfPrefix() ? row.at(position) : row).value()).getObject();
    return binding == null ? object : binding.apply(object);
  }
}
