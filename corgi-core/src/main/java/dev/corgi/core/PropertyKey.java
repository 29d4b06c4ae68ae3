package dev.corgi.core;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Row;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads an attribute as a key, for equality or for order. */
record PropertyKey(int position, Function<Object, @Nullable Object> property, boolean ordered)
    implements Key {
  @Override
  public void read(Row row, KeyValue out) {
    Object value = property.apply(row.get(position));
    if (value instanceof Integer number) {
      out.setLong(number);
    } else if (!ordered || value == null) {
      out.setHashed(value);
    } else if (value instanceof Long || value instanceof Short || value instanceof Byte) {
      out.setLong(((Number) value).longValue());
    } else if (value instanceof Double || value instanceof Float) {
      out.setDouble(((Number) value).doubleValue());

    } else {
      out.setOrdered((Comparable<?>) value);
    }
  }

  @SuppressWarnings("unchecked") // The signatures of the order constraints demand Comparable.
  static boolean compare(@Nullable Object left, Operator operator, @Nullable Object right) {
    if (!operator.isOrder()) {
      return operator.accepts(Objects.equals(left, right) ? 0 : 1);
    }
    return left != null
        && right != null
        && operator.accepts(((Comparable<Object>) left).compareTo(right));
  }
}
