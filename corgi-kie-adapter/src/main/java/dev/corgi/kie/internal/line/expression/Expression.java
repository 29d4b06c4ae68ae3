package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Row;
import java.lang.invoke.MethodType;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A typed expression over the facts of a row. Those that are equal have the same value. */
public sealed interface Expression
    permits Property,
        Invocation,
        Arithmetic,
        Expression.Constant,
        Expression.Bounded,
        Expression.Moment,
        Expression.Comparison,
        Expression.Connective,
        Expression.Negation,
        Expression.Membership {
  /** The value where the compilers may differ, or would throw. */
  Object UNKNOWN = KeyValue.ODD;

  /** Returns the declared type of the value, boxed. */
  Class<?> type();

  default List<Expression> parts() {
    return List.of();
  }

  /** Works out the value for a row that has the facts that it needs. A getter may throw. */
  default @Nullable Object read(Row row) {
    return UNKNOWN;
  }

  /** Tells whether it reads a fact at a position that passes a test. */
  default boolean reads(IntPredicate positions) {
    for (Expression part : parts()) {
      if (part.reads(positions)) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether the value provably cannot change while the facts are the same objects. */
  default boolean isConstant() {
    return false;
  }

  /** Returns what is equal for those that read the same of one fact, at whichever position. */
  default Object meaning() {
    return this;
  }

  /** Tells whether its value, once boxed, is of its type. A sum or a cast may not be. */
  default boolean hasCertainClass() {
    return !(this instanceof Arithmetic || this instanceof Bounded);
  }

  static Class<?> boxed(Class<?> type) {
    return type.isPrimitive() ? MethodType.methodType(type).wrap().returnType() : type;
  }

  /** A literal, or what is worked out from literals alone. */
  record Constant(@Nullable Object value) implements Expression {
    public static final Constant TRUE = new Constant(true);
    public static final Constant FALSE = new Constant(false);

    @Override
    public Class<?> type() {
      return value == null
          ? Void.class
          : value instanceof Enum<?> one ? one.getDeclaringClass() : value.getClass();
    }

    @Override
    public @Nullable Object read(Row row) {
      return value;
    }

    @Override
    public boolean isConstant() {
      return true;
    }
  }

  /** A whole number that is unknown where it is further from zero than a limit. */
  record Bounded(Expression number, long limit) implements Expression {
    @Override
    public Class<?> type() {
      return number.type();
    }

    @Override
    public List<Expression> parts() {
      return List.of(number);
    }

    @Override
    public Object read(Row row) {
      return number.read(row) instanceof Number value
              && value.longValue() <= limit
              && value.longValue() >= -limit
          ? value
          : UNKNOWN;
    }
  }

  /**
   * A point in time as a number of some units, give or take one. The difference of two bounds what
   * {@code ChronoUnit.between} gives.
   */
  record Moment(Expression time, ChronoUnit unit) implements Expression {
    @Override
    public Class<?> type() {
      return Long.class;
    }

    @Override
    public List<Expression> parts() {
      return List.of(time);
    }
  }

  /** One of the six operators. Numbers compare by value, and null is in no order. */
  record Comparison(Expression left, Operator operator, Expression right) implements Expression {
    @Override
    public Class<?> type() {
      return Boolean.class;
    }

    @Override
    public List<Expression> parts() {
      return List.of(left, right);
    }
  }

  /** {@code ||} if {@code either}, or else {@code &&}. */
  record Connective(boolean either, List<Expression> parts) implements Expression {
    @Override
    public Class<?> type() {
      return Boolean.class;
    }
  }

  /** {@code !}. */
  record Negation(Expression test) implements Expression {
    @Override
    public Class<?> type() {
      return Boolean.class;
    }

    @Override
    public List<Expression> parts() {
      return List.of(test);
    }
  }

  /** {@code memberOf} or {@code contains}. */
  record Membership(Expression element, Expression collection) implements Expression {
    @Override
    public Class<?> type() {
      return Boolean.class;
    }

    @Override
    public List<Expression> parts() {
      return List.of(element, collection);
    }
  }
}
