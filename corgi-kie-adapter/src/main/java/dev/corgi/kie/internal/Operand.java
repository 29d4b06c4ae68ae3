package dev.corgi.kie.internal;

import dev.corgi.core.internal.store.Key;
import dev.corgi.core.internal.store.KeyValue;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/** One side of a comparison. Operands that are equal read the same value. */
interface Operand {
  /** Returns the declared type of the value, boxed. */
  Class<?> type();

  /** Reads from a fact handle, or from a row if the operand spans several facts. */
  @Nullable Object read(Object input);

  /** Returns a key that reads a primitive whole number without boxing it, if this is one. */
  default @Nullable Key wholeNumberKey() {
    return null;
  }

  /**
   * An operand as a key.
   *
   * @param nullIsUnbound whether null may be an unbound argument of a query, which matches anything
   */
  record Encoded(Operand operand, Encoding encoding, boolean nullIsUnbound) {
    Key toKey() {
      Key direct = encoding == Encoding.WHOLE ? operand.wholeNumberKey() : null;
      if (direct != null) {
        return direct;
      }
      Class<?> type = operand.type();
      return (input, out) -> {
        Object value = operand.read(input);
        if (value == null) {
          out.set(0, nullIsUnbound ? KeyValue.ODD : KeyValue.NULL);
        } else if (encoding == Encoding.HASHED || type.isInstance(value)) {
          encoding.encode(value, out);
        } else {
          out.set(0, KeyValue.ODD);
        }
      };
    }
  }

  static Class<?> boxed(Class<?> type) {
    return MethodType.methodType(type).wrap().returnType();
  }
}
