package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.Row;
import java.math.BigDecimal;
import java.util.List;

/**
 * One of {@code + - * / %} on two numbers. Only whole numbers that do not overflow have a certain
 * value: MVEL may wrap an int round or widen it, work out longs as doubles, and divide either way.
 * For the others see {@link Interval}.
 */
public record Arithmetic(Expression left, char operator, Expression right, Class<?> type)
    implements Expression {
  /** A double holds every long up to this, and the sum of two. */
  public static final long LONG_LIMIT = 1L << 52;

  private static final List<Class<?>> WIDENING =
      List.of(Integer.class, Long.class, Float.class, Double.class, BigDecimal.class);

  /** Returns it with the type that Java would give it. */
  public static Arithmetic of(Expression left, char operator, Expression right) {
    int one = WIDENING.indexOf(left.type());
    int other = WIDENING.indexOf(right.type());
    Unsupported.unless(one >= 0 && other >= 0);
    Class<?> type = WIDENING.get(Math.max(one, other));
    Unsupported.unless(
        operator != '%' || (isExact(left) && isExact(right) && Encoding.isWhole(type)));
    Unsupported.unless(operator != '/' || type != BigDecimal.class);
    return new Arithmetic(left, operator, right, type);
  }

  /** Tells whether an expression has one value on which all compilers agree, if it has any. */
  public static boolean isExact(Expression expression) {
    return !(expression instanceof Expression.Moment)
        && (!(expression instanceof Arithmetic one) || one.isExactStep())
        && expression.parts().stream().allMatch(Arithmetic::isExact);
  }

  /** Tells whether MVEL may cut its fraction off, as it does for {@code count * size * 0.9}. */
  public boolean mayBeTruncated() {
    return !Encoding.isWhole(type) && hasWholeStep(this);
  }

  private static boolean hasWholeStep(Expression expression) {
    return expression instanceof Arithmetic step
        && (Encoding.isWhole(step.type) || hasWholeStep(step.left) || hasWholeStep(step.right));
  }

  private boolean isExactStep() {
    return operator != '/' && Encoding.isWhole(type);
  }

  public static long limitOf(Class<?> wholeType) {
    return wholeType == Long.class ? LONG_LIMIT : Integer.MAX_VALUE;
  }

  @Override
  public List<Expression> parts() {
    return List.of(left, right);
  }

  @Override
  public boolean isConstant() {
    return left.isConstant() && right.isConstant();
  }

  @Override
  public Object meaning() {
    return List.of(left.meaning(), operator, right.meaning());
  }

  @Override
  public Object read(Row row) {
    if (!isExactStep()
        || !(left.read(row) instanceof Number one)
        || !(right.read(row) instanceof Number other)) {
      return UNKNOWN;
    }
    long a = one.longValue();
    long b = other.longValue();
    if (!isWithin(a, LONG_LIMIT)
        || !isWithin(b, LONG_LIMIT)
        || (operator == '%' && b == 0)
        || (operator == '*' && Math.abs((double) a * b) > LONG_LIMIT)) {
      return UNKNOWN;
    }
    long result =
        operator == '+' ? a + b : operator == '-' ? a - b : operator == '*' ? a * b : a % b;
    if (!isWithin(result, limitOf(type))) {
      return UNKNOWN;
    } else if (type == Long.class) {
      return result;
    }
    return (int) result;
  }

  private static boolean isWithin(long value, long limit) {
    return value <= limit && value >= -limit;
  }

  @Override
  public String toString() {
    return left instanceof Constant ? right.toString() : left.toString();
  }
}
