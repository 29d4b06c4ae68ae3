package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The steps of a {@link Formula}. Each throws a {@link Doubt} at a value on which MVEL before and
 * after it compiles an expression could disagree, with each other or with Java.
 */
final class Operations {
  /** MVEL may wrap an int round or widen it. */
  static final long INT_LIMIT = Integer.MAX_VALUE;

  /** MVEL may work out longs as doubles. */
  static final long LONG_LIMIT = 1L << 52;

  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace, and no state.
  private static final Doubt DOUBT = new Doubt();

  /** Says that Drools must be asked. The JIT makes a jump of it. */
  static final class Doubt extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Doubt() {
      super(null, null, false, false);
    }
  }

  private Operations() {}

  /** Returns one of the methods below, with its first arguments given. */
  static MethodHandle of(String name, Object... given) {
    Method method =
        Arrays.stream(Operations.class.getDeclaredMethods())
            .filter(one -> one.getName().equals(name))
            .findFirst()
            .orElseThrow();
    try {
      return MethodHandles.insertArguments(MethodHandles.lookup().unreflect(method), 0, given);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  static Object present(@Nullable Object value) {
    if (value == null) {
      throw DOUBT;
    }
    return value;
  }

  static Object exactly(Class<?> type, @Nullable Object value) {
    if (value == null || value.getClass() != type) {
      throw DOUBT;
    }
    return value;
  }

  /** Passes an object that is equal only to itself, as those of a usual class are. */
  static Object unique(Class<?> usual, @Nullable Object value) {
    if (value == null || (value.getClass() != usual && !Encoding.isUnique(value.getClass()))) {
      throw DOUBT;
    }
    return value;
  }

  static long within(long limit, long value) {
    if (value > limit || value < -limit) {
      throw DOUBT;
    }
    return value;
  }

  static long plus(long left, long right) {
    return left + right;
  }

  static long minus(long left, long right) {
    return left - right;
  }

  static long times(long left, long right) {
    long product = left * right;
    if (Math.multiplyHigh(left, right) != product >> (Long.SIZE - 1)) {
      throw DOUBT;
    }
    return product;
  }

  static long remainder(long left, long right) {
    if (right == 0) {
      throw DOUBT;
    }
    return left % right;
  }

  /** Returns a long that is ordered as a double is. */
  static long rank(double value) {
    if (!KeyValue.isOrdered(value)) {
      throw DOUBT;
    }
    return KeyValue.rank(value);
  }

  /** Compares by identity, which the JIT folds where the operator is a constant. */
  static boolean compare(Operator operator, long left, long right) {
    if (operator == Operator.LESS) {
      return left < right;
    } else if (operator == Operator.LESS_OR_EQUAL) {
      return left <= right;
    } else if (operator == Operator.GREATER) {
      return left > right;
    } else if (operator == Operator.GREATER_OR_EQUAL) {
      return left >= right;
    }
    return (left == right) == (operator == Operator.EQUAL);
  }

  static boolean order(Operator operator, Comparable<Object> left, Object right) {
    return compare(operator, left.compareTo(right), 0);
  }

  static boolean equal(Operator operator, Object left, Object right) {
    return left.equals(right) == (operator == Operator.EQUAL);
  }
}
