package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.KeyValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Date;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How values become keys that compare as Drools compares them. A value on which the compilers, or
 * MVEL before and after it compiles an expression, could disagree is odd: the constraint decides.
 */
enum Encoding {
  /** Whole numbers of one type, or of several that a double holds exactly. */
  WHOLE,
  /** Numbers that Drools may compare as doubles. */
  REAL,
  /** By {@code equals}, for the JDK's immutable values. */
  HASHED,
  /** By {@code equals}, for values whose class makes that safe to remember. */
  STABLE,
  /** By {@code compareTo}. */
  ORDERED;

  private static final long EXACT_IN_DOUBLE = 1L << 53;
  private static final Set<Class<?>> SMALL_WHOLE = Set.of(Byte.class, Short.class, Integer.class);
  private static final Set<Class<?>> VALUES =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          BigInteger.class,
          LocalDate.class,
          LocalDateTime.class,
          LocalTime.class,
          Instant.class,
          UUID.class);
  private static final Set<Class<?>> COMPARABLE =
      Set.of(
          String.class,
          BigInteger.class,
          BigDecimal.class,
          Date.class,
          LocalDate.class,
          LocalDateTime.class,
          Instant.class);

  /**
   * Whether a class compares by identity or is one of {@link #VALUES}. An application's own {@code
   * hashCode} is never called: Phreak does not call it for {@code !=}, and it may well be
   * recursive.
   */
  private static final ClassValue<Boolean> IS_STABLE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            Class<?> equals = type.getMethod("equals", Object.class).getDeclaringClass();
            Class<?> hashCode = type.getMethod("hashCode").getDeclaringClass();
            return VALUES.contains(type)
                || equals == Enum.class
                || (!isFromJdk(type) && equals == Object.class && hashCode == Object.class);
          } catch (NoSuchMethodException e) {
            throw new IllegalStateException(type + " has no equals or hashCode", e);
          }
        }
      };

  /** Tells whether the values of a class never change, and have a natural order. */
  static boolean isImmutable(Class<?> type) {
    return VALUES.contains(type)
        || isWhole(type)
        || type == Double.class
        || type == Float.class
        || type == BigDecimal.class;
  }

  /** Tells whether an object of just this class is equal only to itself. */
  static boolean isUnique(Class<?> type) {
    return !isFromJdk(type) && IS_STABLE.get(type);
  }

  /** Returns the encoding of a comparison that Phreak evaluates, or null if none is certain. */
  static @Nullable Encoding forComparison(Comparison comparison) {
    Class<?> own = comparison.own().type();
    Class<?> other = comparison.other().type();
    boolean order = comparison.operator().isOrder();
    if (own == other && isWhole(own)) {
      return WHOLE;
    } else if (own == other && (own == Double.class || own == Float.class)) {
      return REAL;
    } else if (own == other
        && (own == BigDecimal.class || own == Date.class || (order && COMPARABLE.contains(own)))) {
      return ORDERED;
    } else if (order && SMALL_WHOLE.contains(own) && SMALL_WHOLE.contains(other)) {
      return WHOLE;
    } else if (order) {
      return (isWhole(own) || own == Double.class) && (isWhole(other) || other == Double.class)
          ? REAL
          : null;
    } else if (own == other && VALUES.contains(own)) {
      return HASHED;
    } else if (isFromJdk(own)
        || isFromJdk(other)
        || !(own.isAssignableFrom(other) || other.isAssignableFrom(own))) {
      return null;
    }
    return STABLE;
  }

  void encode(Object value, KeyValue out) {
    switch (this) {
      case WHOLE -> out.setLong(((Number) value).longValue());
      case REAL ->
          out.setDouble(
              value instanceof Long whole && (whole > EXACT_IN_DOUBLE || whole < -EXACT_IN_DOUBLE)
                  ? Double.NaN
                  : ((Number) value).doubleValue());
      case HASHED -> out.setHashed(value);
      case STABLE -> {
        if (IS_STABLE.get(value.getClass())) {
          out.setHashed(value);
        } else {
          out.set(0, KeyValue.ODD);
        }
      }
      case ORDERED -> {
        if (!COMPARABLE.contains(value.getClass())) {
          out.set(0, KeyValue.ODD);
        } else if (value instanceof Date date) {
          out.setLong(date.toInstant().toEpochMilli());
        } else {
          out.setOrdered((Comparable<?>) value);
        }
      }
    }
  }

  static boolean isWhole(Class<?> type) {
    return type == Long.class || SMALL_WHOLE.contains(type);
  }

  private static boolean isFromJdk(Class<?> type) {
    return type.isArray() || type.getName().startsWith("java.");
  }
}
