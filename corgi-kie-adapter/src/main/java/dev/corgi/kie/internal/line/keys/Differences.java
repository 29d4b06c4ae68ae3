package dev.corgi.kie.internal.line.keys;

import dev.corgi.kie.internal.line.expression.Arithmetic;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Invocation;
import dev.corgi.kie.internal.line.expression.Unsupported;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a call that subtracts one fact's value from another's as that arithmetic. */
final class Differences {
  private static final Map<String, ChronoUnit> OF_DURATION =
      Map.of(
          "toMillis", ChronoUnit.MILLIS,
          "toSeconds", ChronoUnit.SECONDS,
          "getSeconds", ChronoUnit.SECONDS,
          "toMinutes", ChronoUnit.MINUTES,
          "toHours", ChronoUnit.HOURS,
          "toDays", ChronoUnit.DAYS);

  private Differences() {}

  /** Returns the number whose absolute value an expression is, or null. */
  static @Nullable Expression withinAbs(Expression expression) {
    return isCall(expression, Math.class, "abs")
            || (isCall(expression, BigDecimal.class, "abs") && expression.parts().size() == 1)
        ? expression.parts().get(0)
        : null;
  }

  /** Returns {@code a - b} for {@code a.subtract(b)} or the time between two, or else itself. */
  static Expression asArithmetic(Expression expression) {
    if (!(expression instanceof Invocation call)) {
      return expression;
    }
    List<Expression> parts = call.parts();
    if (isCall(call, BigDecimal.class, "subtract") && parts.size() == 2) {
      return Arithmetic.of(parts.get(0), '-', parts.get(1));
    } else if (isCall(call, ChronoUnit.class, "between")
        && parts.get(0) instanceof Expression.Constant unit) {
      return between(parts.get(1), parts.get(2), unit.value());
    } else if (OF_DURATION.containsKey(call.name())
        && isCall(parts.get(0), Duration.class, "between")) {
      List<Expression> ends = parts.get(0).parts();
      return between(ends.get(0), ends.get(1), OF_DURATION.get(call.name()));
    }
    return expression;
  }

  private static Expression between(Expression start, Expression end, @Nullable Object unit) {
    if (unit instanceof ChronoUnit fixed
        && OF_DURATION.containsValue(fixed)
        && start.type() == end.type()
        && (start.type() == LocalDateTime.class || start.type() == Instant.class)) {
      return Arithmetic.of(
          new Expression.Moment(end, fixed), '-', new Expression.Moment(start, fixed));
    }
    throw new Unsupported();
  }

  private static boolean isCall(Expression expression, Class<?> owner, String name) {
    return expression instanceof Invocation call
        && call.method().getDeclaringClass() == owner
        && call.name().equals(name);
  }
}
