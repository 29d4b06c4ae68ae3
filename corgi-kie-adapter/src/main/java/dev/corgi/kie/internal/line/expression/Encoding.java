package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.Date;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How values become keys that compare as Drools compares them. A value on which the compilers, or
 * MVEL before and after it compiles an expression, could disagree is odd: the constraint decides.
 */
public enum Encoding {
  /** Whole numbers of one type, or of several that a double holds exactly. */
  WHOLE,
  /** Numbers that Drools may compare as doubles. */
  REAL,
  /** By {@code equals}, for the JDK's immutable values. */
  HASHED,
  /** By {@code equals}, for values whose class makes that safe to remember. */
  STABLE,
  /** By {@code compareTo}. */
  ORDERED,
  /** By a call of {@code equals}, which tells 2.5 from 2.50, for values that cannot change. */
  EQUALS,
  /** By {@code equalsIgnoreCase}. */
  IGNORING_CASE;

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
          YearMonth.class,
          Duration.class,
          UUID.class);
  private static final Set<Class<?>> COMPARABLE =
      Set.of(
          String.class,
          BigInteger.class,
          BigDecimal.class,
          Date.class,
          LocalDate.class,
          LocalDateTime.class,
          LocalTime.class,
          YearMonth.class,
          Duration.class,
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
  public static boolean isImmutable(Class<?> type) {
    return VALUES.contains(type)
        || isWhole(type)
        || type == Double.class
        || type == Float.class
        || type == BigDecimal.class;
  }

  /** Returns the encoding of a comparison that Phreak evaluates, or null if none is certain. */
  public static @Nullable Encoding forComparison(Class<?> own, Operator operator, Class<?> other) {
    boolean order = operator.isOrder();
    if (own == other && isWhole(own)) {
      return WHOLE;
    } else if (own == other && (own == Double.class || own == Float.class)) {
      return REAL;
    } else if (own == other
        && (own == BigDecimal.class || own == Date.class || (order && COMPARABLE.contains(own)))) {
      return ORDERED;
    } else if (order && SMALL_WHOLE.contains(own) && SMALL_WHOLE.contains(other)) {
      return WHOLE;
    } else if (order || (isWhole(own) && isWhole(other))) {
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

  public void encode(Object value, KeyValue out) {
    switch (this) {
      case WHOLE -> out.setLong(((Number) value).longValue());
      case REAL ->
          out.setDouble(
              value instanceof Long whole && (whole > EXACT_IN_DOUBLE || whole < -EXACT_IN_DOUBLE)
                  ? Double.NaN
                  : ((Number) value).doubleValue());
      case HASHED -> out.setHashed(value);
      case STABLE -> setIfFixed(value, IS_STABLE.get(value.getClass()), out);
      case EQUALS -> setIfFixed(value, KeyValue.isFixed(value), out);
      case IGNORING_CASE -> {
        char[] folded = ((String) value).toCharArray();
        boolean plain = true;
        for (int i = 0; i < folded.length; i++) {
          plain &= !Character.isSurrogate(folded[i]);
          folded[i] = Character.toLowerCase(Character.toUpperCase(folded[i]));
        }
        setIfFixed(new String(folded), plain, out);
      }
      case ORDERED -> {
        if (!COMPARABLE.contains(value.getClass())) {
          out.set(0, KeyValue.ODD);
        } else if (value instanceof Date date) {
          out.setLong(date.toInstant().toEpochMilli());
        } else if (value instanceof LocalDate day) {
          out.setLong(day.toEpochDay());
        } else {
          out.setOrdered((Comparable<?>) value);
        }
      }
    }
  }

  private static void setIfFixed(Object value, boolean fixed, KeyValue out) {
    if (fixed) {
      out.setHashed(value);
    } else {
      out.set(0, KeyValue.ODD);
    }
  }

  public static boolean isWhole(Class<?> type) {
    return type == Long.class || SMALL_WHOLE.contains(type);
  }

  private static boolean isFromJdk(Class<?> type) {
    return type.isArray() || type.getName().startsWith("java.");
  }
}
