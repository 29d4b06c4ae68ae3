package dev.corgi.core.internal.store;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A key in the form that mappings use: 64 bits, and an object where the bits do not say it all. For
 * equality the bits are then a hash; for order they never contradict the objects' order.
 */
public final class KeyValue {
  /** The object of a null key, which equals only itself and is in no range. */
  public static final Object NULL = new Object();

  /** The object of a key that cannot stand in for the condition, which must be asked itself. */
  public static final Object ODD = new Object();

  public long bits;
  public @Nullable Object object;

  public void set(long newBits, @Nullable Object newObject) {
    bits = newBits;
    object = newObject;
  }

  public void setLong(long value) {
    set(value, null);
  }

  /** Sets a number, unless it is one on which ways to compare disagree: NaN and negative zero. */
  public void setDouble(double value) {
    if (Double.isNaN(value) || Double.doubleToRawLongBits(value) == Long.MIN_VALUE) {
      set(0, ODD);
    } else {
      setLong(sortable(value));
    }
  }

  /** Sets a value that is compared with {@code equals}. */
  public void setHashed(@Nullable Object value) {
    set(value == null ? 0 : value.hashCode(), value == null ? NULL : value);
  }

  /** Sets a value that is compared in its natural order. Known types get bits that sort. */
  @SuppressWarnings("EnumOrdinal") // The natural order of enums is that of their ordinals.
  public void setOrdered(Comparable<?> value) {
    if (value instanceof String text) {
      long prefix = 0;
      for (int i = 0; i < 4; i++) {
        prefix = prefix << 16 | (i < text.length() ? text.charAt(i) : 0);
      }
      set(prefix ^ Long.MIN_VALUE, value);
    } else if (value instanceof BigDecimal decimal) {
      setDecimal(decimal);
    } else if (value instanceof BigInteger integer) {
      set(sortable(integer.doubleValue()), value);
    } else if (value instanceof Enum<?> constant) {
      setLong(constant.ordinal());
    } else if (value instanceof LocalDate date) {
      setLong(date.toEpochDay());
    } else if (value instanceof LocalDateTime time) {
      set(time.toEpochSecond(ZoneOffset.UTC), value);
    } else if (value instanceof Instant instant) {
      set(instant.getEpochSecond(), value);
    } else {
      set(0, value);
    }
  }

  /** Sets a decimal that is compared by value, whatever its scale. */
  public void setDecimal(BigDecimal value) {
    BigDecimal plain = value.stripTrailingZeros();
    set(sortable(plain.doubleValue() + 0.0), plain);
  }

  /** Tells whether the object of a key has an order that no later change to its fact can alter. */
  public static boolean hasFixedOrder(@Nullable Object object) {
    return object == null
        || object instanceof String
        || object instanceof BigDecimal
        || object instanceof BigInteger
        || object.getClass().getPackageName().equals("java.time");
  }

  /** Compares two keys of an order relation, neither of which is null or odd. */
  @SuppressWarnings("unchecked") // Such keys hold objects of one natural order.
  public static int compare(
      long bits, @Nullable Object object, long otherBits, @Nullable Object other) {
    return bits != otherBits || object == null
        ? Long.compare(bits, otherBits)
        : ((Comparable<@Nullable Object>) object).compareTo(other);
  }

  /** Reads a key. One that throws is odd: the fact may never reach the condition. */
  public void read(Key key, Object input) {
    try {
      key.read(input, this);
    } catch (RuntimeException e) {
      set(0, ODD);
    }
  }

  private static long sortable(double value) {
    long raw = Double.doubleToLongBits(value);
    return raw ^ (raw >> 63 & Long.MAX_VALUE);
  }
}
