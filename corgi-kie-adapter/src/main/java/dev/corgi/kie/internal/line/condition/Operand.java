package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import java.lang.invoke.MethodType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One side of a comparison. Operands that are equal read the same value. */
interface Operand {
  /** Returns the declared type of the value, boxed. */
  Class<?> type();

  /** Reads from a row in which the facts that it needs are bound. */
  @Nullable Object read(Row row);

  /** Tells whether the value provably cannot change. */
  default boolean isConstant() {
    return false;
  }

  /** Returns what is equal for operands that read the same of one fact, at whichever position. */
  default Object meaning() {
    return this;
  }

  /**
   * An operand as a key.
   *
   * @param nullIsUnbound whether null may be an unbound argument of a query, which matches anything
   */
  record Encoded(Operand operand, Class<?> type, Encoding encoding, boolean nullIsUnbound)
      implements Key {
    @Override
    public void read(Row row, KeyValue out) {
      Object value = operand.read(row);
      if (value == null) {
        out.set(0, nullIsUnbound ? KeyValue.ODD : KeyValue.NULL);
      } else if (value.getClass() == type || type.isInstance(value)) {
        encoding.encode(value, out);
      } else {
        out.set(0, KeyValue.ODD);
      }
    }

    @Override
    public boolean isConstant() {
      return operand.isConstant();
    }

    @Override
    public Object meaning() {
      return List.of(operand.meaning(), type, encoding, nullIsUnbound);
    }

    @Override
    public String toString() {
      return operand.toString();
    }
  }

  static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
