package dev.corgi.kie.internal.line.keys;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.expression.Encoding;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Interval;
import dev.corgi.kie.internal.line.expression.Property;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * An expression as a key.
 *
 * @param type values of any other are odd
 * @param nullIsOdd whether null may throw, or be an unbound argument of a query
 */
record ExpressionKey(
    Expression expression, Class<?> type, Encoding encoding, boolean nullIsOdd, Failure failure)
    implements Key {
  @Override
  public void read(Row row, KeyValue out) {
    Object value = failure.read(expression, row);
    if (value == null) {
      out.set(0, nullIsOdd ? KeyValue.ODD : KeyValue.NULL);
    } else if (value != Expression.UNKNOWN
        && (value.getClass() == type || type.isInstance(value))) {
      encoding.encode(value, out);
    } else {
      out.set(0, KeyValue.ODD);
    }
  }

  @Override
  public boolean isConstant() {
    return expression.isConstant();
  }

  @Override
  public Object meaning() {
    return List.of(expression.meaning(), type, encoding, nullIsOdd);
  }

  @Override
  public String toString() {
    return expression.toString();
  }

  /**
   * One end of the interval of an expression.
   *
   * @param error as for {@link Interval#of}
   */
  record Edge(
      Expression expression, boolean upper, double error, boolean nullIsOdd, Failure failure)
      implements Key {
    @Override
    public void read(Row row, KeyValue out) {
      Interval interval;
      if (expression instanceof Property) {
        Object value = failure.read(expression, row);
        if (value == null && !nullIsOdd) {
          out.set(0, KeyValue.NULL);
          return;
        }
        interval = Interval.of(value, error);
      } else {
        interval = failure.guard(() -> Interval.of(expression, row, error));
      }
      // Adding zero turns -0.0 into 0.0.
      out.setDouble(
          interval == null ? Double.NaN : (upper ? interval.high() : interval.low()) + 0.0);
    }
  }

  /** Whether an expression is null, as 1 or 0. */
  record IsNull(Expression expression, Failure failure) implements Key {
    @Override
    public void read(Row row, KeyValue out) {
      Object value = failure.read(expression, row);
      out.set(value == null ? 1 : 0, value == Expression.UNKNOWN ? KeyValue.ODD : null);
    }
  }

  /** The members of a collection that is known to find them by {@code equals}. */
  record Members(Expression collection, Class<?> memberType, Failure failure) implements Key {
    private static final Set<Class<?>> SETS =
        Set.of(
            HashSet.class,
            LinkedHashSet.class,
            Set.of().getClass(),
            Set.of(0).getClass(),
            Collections.emptySet().getClass(),
            Collections.singleton(0).getClass());

    @Override
    public void read(Row row, KeyValue out) {
      Object value = failure.read(collection, row);
      boolean known =
          value != null
              && (value instanceof Object[]
                  || value instanceof EnumSet<?>
                  || SETS.contains(value.getClass())
                  || (value instanceof List<?>
                      && value.getClass().getName().startsWith("java.util.")));
      Object[] members =
          !known
              ? new Object[0]
              : value instanceof Object[] array
                  ? array
                  : ((Collection<?>) requireNonNull(value)).toArray();
      for (Object member : members) {
        known &= memberType.isInstance(member) && KeyValue.isFixed(member);
      }
      out.set(0, known ? new KeyValue.AnyOf(members) : KeyValue.ODD);
    }
  }
}
