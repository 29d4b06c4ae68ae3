package dev.corgi.core.internal.graph;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A key as it was read: a number in {@code bits} alone, or an object with its hash in them. */
public final class KeyValue {
  /** Equals itself, and is in no order with anything. */
  public static final Object NULL = new Object();

  /**
   * A value that keys cannot compare, so that the condition must be asked. In a relation its bits
   * are 0.
   */
  public static final Object ODD = new Object();

  private static final ClassValue<Boolean> FIXED_EQUALITY =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          try {
            // MVEL would call an overload such as equals(Code) too.
            return VALUES.contains(type)
                || (Arrays.stream(type.getMethods())
                        .allMatch(
                            one ->
                                !one.getName().equals("equals")
                                    || one.getDeclaringClass() == Object.class)
                    && type.getMethod("hashCode").getDeclaringClass() == Object.class);
          } catch (NoSuchMethodException e) {
            return false;
          }
        }
      };

  private static final Set<Class<?>> VALUES =
      Set.of(
          Boolean.class,
          Character.class,
          Byte.class,
          Short.class,
          Double.class,
          Float.class,
          BigInteger.class,
          BigDecimal.class,
          LocalDate.class,
          LocalDateTime.class,
          LocalTime.class,
          Instant.class,
          YearMonth.class,
          Duration.class,
          UUID.class);

  private long bits;
  private @Nullable Object object;

  /** Tells whether {@code equals} is symmetric for a value, and its answer can never change. */
  public static boolean isFixed(@Nullable Object value) {
    return value == null
        || value instanceof Integer
        || value instanceof String
        || value instanceof Long
        || value instanceof Enum<?>
        || FIXED_EQUALITY.get(value.getClass());
  }

  public long bits() {
    return bits;
  }

  public @Nullable Object object() {
    return object;
  }

  public void set(long newBits, @Nullable Object newObject) {
    bits = newBits;
    object = newObject;
  }

  /** Reads a key. One that throws is odd, since its condition may never be asked. */
  public void read(Key key, Row row, Environment environment) {
    try {
      key.read(row, this);
    } catch (RuntimeException e) {
      environment.putOff(e, () -> key.read(row, this));
      set(0, ODD);
    }
  }

  /** Tells whether this is a key that was read before. */
  public boolean isSame(long otherBits, @Nullable Object other) {
    return bits == otherBits && (object == other || (object != null && object.equals(other)));
  }

  /** Tells whether two keys in an order are one object, whose state must have changed. */
  public static boolean isSameMutable(@Nullable Object one, @Nullable Object other) {
    return one instanceof Ordered a
        && other instanceof Ordered b
        && a.value == b.value
        && !isFixed(a.value);
  }

  public void setLong(long value) {
    set(value, null);
  }

  public void setDouble(double value) {
    set(isOrdered(value) ? rank(value) : 0, isOrdered(value) ? null : ODD);
  }

  /**
   * Tells whether a double has a place in the order. Drools' compilers disagree on NaN and -0.0.
   */
  public static boolean isOrdered(double value) {
    return !Double.isNaN(value) && Double.doubleToRawLongBits(value) != Long.MIN_VALUE;
  }

  /** Returns a long that is ordered as such a double is. */
  public static long rank(double value) {
    long raw = Double.doubleToRawLongBits(value);
    return raw < 0 ? raw ^ Long.MAX_VALUE : raw;
  }

  /** Sets a value that is compared by its present hash and by {@code equals}. */
  public void setHashed(@Nullable Object value) {
    if (value instanceof Integer number) {
      setLong(number);
    } else {
      set(Objects.hashCode(value), value == null ? NULL : value);
    }
  }

  /** The same for a key of Phreak's index, which finds a NaN that no constraint says is equal. */
  public void setFiled(@Nullable Object value) {
    if (value instanceof Double real
        ? real.isNaN()
        : value instanceof Float small && small.isNaN()) {
      set(0, ODD);
    } else {
      setHashed(value);
    }
  }

  /** Returns what was given to {@link #setHashed}. */
  public static @Nullable Object hashed(long bits, @Nullable Object object) {
    return object == null ? Integer.valueOf((int) bits) : object == NULL ? null : object;
  }

  /** Sets a value that is compared by {@code compareTo}. */
  public void setOrdered(Comparable<?> value) {
    if (value instanceof BigDecimal decimal) {
      set(Double.hashCode(decimal.doubleValue()), new Ordered(value));
    } else {
      set(value.hashCode(), new Ordered(value));
    }
  }

  /** A value whose order decides on equality too. */
  private record Ordered(Comparable<?> value) {}

  /** The members of a collection, as a key of {@link JoinKeys} that equals each of them. */
  public record AnyOf(Object[] members) {}

  /** Tells whether a key says all that there is to know of its value, now and later. */
  public static boolean isDecisive(@Nullable Object object) {
    return object != ODD && isFixed(object instanceof Ordered ordered ? ordered.value : object);
  }

  /** Tells whether two keys that are not odd satisfy an operator. */
  public static boolean holds(
      long bits,
      @Nullable Object object,
      Operator operator,
      long otherBits,
      @Nullable Object other) {
    if (object == null && other == null) {
      return operator.accepts(bits, otherBits);
    }
    if (operator.isOrder()) {
      return object != NULL
          && other != NULL
          && operator.accepts(compare(bits, object, otherBits, other));
    }
    boolean equal =
        bits == otherBits
            && (object == other
                || (object instanceof Ordered && other instanceof Ordered
                    ? compare(bits, object, otherBits, other) == 0
                    : other != null && other.equals(object)));
    return equal == (operator == Operator.EQUAL);
  }

  /** Orders two keys of one relation that are neither odd nor null. */
  @SuppressWarnings("unchecked") // The keys of one relation are of one comparable type.
  public static int compare(
      long bits, @Nullable Object object, long otherBits, @Nullable Object other) {
    return object instanceof Ordered one && other instanceof Ordered two
        ? ((Comparable<Object>) one.value).compareTo(two.value)
        : Long.compare(bits, otherBits);
  }
}
