package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.Row;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Date;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Bounds on a value that the compilers work out, or compare, in slightly different ways: a product
 * of doubles, a quotient, a {@code Timestamp} beside a {@code Date}. They are good enough to prune.
 */
public record Interval(double low, double high) {
  /** By what share of itself a number may be off after some steps in doubles, and in floats. */
  public static final double DOUBLE_ERROR = 1e-12;

  public static final double FLOAT_ERROR = 1e-5;

  private static final int MILLIS_PER_SECOND = 1000;
  private static final Set<String> ROUNDINGS = Set.of("round", "floor", "ceil");

  /** Tells whether the values of a type are points in time that have intervals. */
  public static boolean isTime(Class<?> type) {
    return Date.class.isAssignableFrom(type)
        || type == ZonedDateTime.class
        || type == OffsetDateTime.class;
  }

  /** Tells whether an expression can have bounds. Few calls do if an argument is not exact. */
  public static boolean isBounded(Expression expression) {
    return expression instanceof Arithmetic
            || expression instanceof Expression.Bounded
            || isRounding(expression)
        ? expression.parts().stream().allMatch(Interval::isBounded)
        : expression.parts().stream().allMatch(Arithmetic::isExact);
  }

  private static boolean isRounding(Expression expression) {
    return expression instanceof Invocation call
        && call.method().getDeclaringClass() == Math.class
        && ROUNDINGS.contains(call.name());
  }

  /**
   * Returns the bounds on an expression's value, or null if there are none.
   *
   * @param error by what share of itself each number on the way may be off
   */
  public static @Nullable Interval of(Expression expression, Row row, double error) {
    if (expression instanceof Expression.Bounded bounded) {
      return within(of(bounded.number(), row, error), (double) bounded.limit());
    } else if (expression instanceof Expression.Moment moment) {
      return inUnits(moment.time().read(row), moment.unit(), error);
    } else if (isRounding(expression) && !Arithmetic.isExact(expression)) {
      // MVEL may round a double as a float, and so to an int.
      Interval number = of(expression.parts().get(0), row, Math.max(error, FLOAT_ERROR));
      return number == null
          ? null
          : within(new Interval(Math.floor(number.low), Math.ceil(number.high)), Integer.MAX_VALUE);
    } else if (!(expression instanceof Arithmetic) || Arithmetic.isExact(expression)) {
      return of(expression.read(row), error);
    }
    Arithmetic step = (Arithmetic) expression;
    Interval left = of(step.left(), row, error);
    Interval right = of(step.right(), row, error);
    Interval result = left == null || right == null ? null : left.apply(step.operator(), right);
    if (result == null) {
      return null;
    } else if (Encoding.isWhole(step.type()) || step.mayBeTruncated()) {
      return within(
          widened(Math.floor(result.low), Math.ceil(result.high), error),
          (double) Arithmetic.limitOf(step.type()));
    }
    return widened(result.low, result.high, error);
  }

  /** Returns the bounds on a value that has been read. */
  @SuppressWarnings("JavaUtilDate") // A java.sql.Date has no Instant.
  public static @Nullable Interval of(@Nullable Object value, double error) {
    if (value instanceof Number number) {
      return Encoding.isImmutable(value.getClass())
          ? widened(number.doubleValue(), number.doubleValue(), error)
          : null;
    } else if (value instanceof Date date && value.getClass().getName().startsWith("java.")) {
      // Date.compareTo sees only the seconds of a Timestamp, and Timestamp.compareTo its
      // nanoseconds.
      long time = date.getTime();
      return value.getClass() == Date.class
          ? new Interval((double) time, (double) time)
          : new Interval(
              (double) (time - Math.floorMod(time, MILLIS_PER_SECOND)), (double) (time + 1));
    }
    Instant instant =
        value instanceof ZonedDateTime zoned
            ? zoned.toInstant()
            : value instanceof OffsetDateTime offset ? offset.toInstant() : null;
    if (instant == null) {
      return null;
    }
    double time = millisOf(instant);
    return new Interval(time, time);
  }

  private static double millisOf(Instant instant) {
    return (double) instant.getEpochSecond() * MILLIS_PER_SECOND + instant.getNano() / 1e6;
  }

  private static @Nullable Interval inUnits(@Nullable Object time, ChronoUnit unit, double error) {
    Instant instant =
        time instanceof LocalDateTime local
            ? local.toInstant(ZoneOffset.UTC)
            : time instanceof Instant point ? point : null;
    if (instant == null) {
      return null;
    }
    double millis = millisOf(instant);
    double units = millis / (double) unit.getDuration().toMillis();
    // Further out, the difference of two in milliseconds may overflow, and throw.
    return Math.abs(millis) > (double) Arithmetic.LONG_LIMIT
        ? null
        : widened(units - 1, units + 1, error);
  }

  private @Nullable Interval apply(char operator, Interval other) {
    if (operator == '+') {
      return new Interval(low + other.low, high + other.high);
    } else if (operator == '-') {
      return new Interval(low - other.high, high - other.low);
    } else if (operator == '/') {
      return other.low > 0 || other.high < 0
          ? apply('*', new Interval(1 / other.high, 1 / other.low))
          : null;
    }
    double[] corners = {low * other.low, low * other.high, high * other.low, high * other.high};
    Arrays.sort(corners);
    return new Interval(corners[0], corners[corners.length - 1]);
  }

  /** Past the range of a float, a compiler that works in floats has no number at all. */
  private static @Nullable Interval widened(double low, double high, double error) {
    return within(
        new Interval(
            low - Math.abs(low) * error - Float.MIN_NORMAL,
            high + Math.abs(high) * error + Float.MIN_NORMAL),
        Float.MAX_VALUE);
  }

  private static @Nullable Interval within(@Nullable Interval interval, double limit) {
    return interval != null && interval.low >= -limit && interval.high <= limit ? interval : null;
  }
}
