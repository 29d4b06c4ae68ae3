package dev.corgi.kie.internal.line.keys;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.kie.internal.line.expression.Arithmetic;
import dev.corgi.kie.internal.line.expression.Encoding;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Interval;
import dev.corgi.kie.internal.line.expression.Unsupported;
import java.util.Collection;

/** Gives the two sides of a comparison keys that compare as Drools does, or that bound them. */
final class Relations {

  private final Clause clause;
  private final Guards guards;
  private final Failure failure;

  Relations(Clause clause, Guards guards) {
    this.clause = clause;
    this.guards = guards;
    failure = clause.failure();
  }

  /**
   * Returns the form of one of the six operators.
   *
   * @param nullIsOdd whether null may do anything but fail an order and equal itself
   */
  Form compare(Expression left, Operator operator, Expression right, boolean nullIsOdd) {
    boolean strict =
        nullIsOdd
            || (clause.dialect() == Clause.Dialect.EVAL
                && (operator.isOrder() || Number.class.isAssignableFrom(left.type())));
    // What a map or a list gives is taken for a string, and is odd if it is none.
    Class<?> one = left.type() == Object.class && !operator.isOrder() ? String.class : left.type();
    Class<?> other =
        right.type() == Object.class && !operator.isOrder() ? String.class : right.type();
    Encoding encoding =
        Arithmetic.isExact(left) && Arithmetic.isExact(right)
            ? Encoding.forComparison(one, operator, other)
            : null;
    if (encoding == Encoding.WHOLE
        && one == Long.class
        && !operator.isOrder()
        && clause.dialect() != Clause.Dialect.MVEL) {
      // EvaluationUtil.areNumbersNullSafeEquals compares longs as doubles.
      encoding = Encoding.REAL;
    }
    boolean unifies = clause.dialect() == Clause.Dialect.UNIFICATION;
    if (encoding != null && !Interval.isTime(one)) {
      return relate(
          left,
          key(left, one, encoding, strict || (unifies && !clause.readsOwn(left))),
          operator,
          right,
          key(right, other, encoding, strict || (unifies && !clause.readsOwn(right))),
          true);
    }
    Form bounded = bound(left, operator, right, strict || !operator.isOrder());
    if (encoding == null) {
      return bounded;
    }
    // The keys of plain dates are exact, but any subclass is odd to them.
    Form exact =
        new Relations(clause, new Guards())
            .relate(
                left,
                key(left, one, encoding, strict || unifies),
                operator,
                right,
                key(right, other, encoding, strict || unifies),
                true);
    return new Form(bounded.alternatives(), exact.exactly());
  }

  /** The same for a call such as {@code isAfter} or {@code compareTo}, for which null throws. */
  Form compareByCall(Expression left, Operator operator, Expression right) {
    Class<?> type = left.type();
    if (Interval.isTime(type)) {
      return bound(left, operator, right, true);
    }
    Encoding encoding =
        type == right.type() ? Encoding.forComparison(type, Operator.LESS, type) : null;
    if (encoding == null || !Arithmetic.isExact(left) || !Arithmetic.isExact(right)) {
      throw new Unsupported();
    }
    return relate(
        left,
        key(left, type, encoding, true),
        operator,
        right,
        key(right, type, encoding, true),
        true);
  }

  /** The same for {@code equals} and its kin. */
  Form equal(
      Expression left, Operator operator, Expression right, Encoding encoding, boolean isReceiver) {
    if (Interval.isTime(left.type())) {
      return bound(left, operator, right, true);
    }
    // The executable model may convert an argument of another type.
    Unsupported.unless(
        Arithmetic.isExact(left)
            && Arithmetic.isExact(right)
            && (left.type().isAssignableFrom(right.type())
                || right.type().isAssignableFrom(left.type())));
    return relate(
        left,
        key(left, left.type(), encoding, isReceiver),
        operator,
        right,
        key(right, right.type(), encoding, false),
        true);
  }

  Form isNull(Expression expression, Operator operator) {
    Unsupported.unless(!operator.isOrder() && Arithmetic.isExact(expression));
    Expression answer = new Expression.Constant(operator == Operator.EQUAL ? 1 : 0);
    return relate(
        expression,
        new ExpressionKey.IsNull(expression, failure),
        Operator.EQUAL,
        answer,
        key(answer, Integer.class, Encoding.WHOLE, true),
        true);
  }

  Form member(Expression element, Expression collection) {
    if (collection.type() == String.class && element.type() == String.class) {
      guard(element);
      guard(collection);
      return Form.ANYTHING;
    }
    Unsupported.unless(
        (Collection.class.isAssignableFrom(collection.type())
                || Object[].class.isAssignableFrom(collection.type()))
            && element.hasCertainClass()
            && Arithmetic.isExact(element)
            && element.type() != Object.class);
    return relate(
        element,
        key(element, element.type(), Encoding.EQUALS, true),
        Operator.EQUAL,
        collection,
        new ExpressionKey.Members(collection, element.type(), failure),
        false);
  }

  /** Has a number or a string of one side read, only to see that it is there. */
  void guard(Expression expression) {
    Unsupported.unless(
        !clause.readsBoth(expression)
            && (expression.type() == String.class
                || Number.class.isAssignableFrom(expression.type())));
    add(
        expression,
        expression.type() == String.class
            ? key(expression, String.class, Encoding.HASHED, true)
            : new ExpressionKey.Edge(expression, false, Interval.FLOAT_ERROR, true, failure));
  }

  private void add(Expression expression, Key key) {
    (clause.readsOwn(expression) ? guards.own() : guards.other()).add(key);
  }

  private Key key(Expression expression, Class<?> type, Encoding encoding, boolean nullIsOdd) {
    return new ExpressionKey(expression, type, encoding, nullIsOdd, failure);
  }

  /** Compares the ends of two intervals, which lets pass whatever the values themselves might. */
  private Form bound(Expression left, Operator operator, Expression right, boolean nullIsOdd) {
    boolean numbers =
        Number.class.isAssignableFrom(left.type()) && Number.class.isAssignableFrom(right.type());
    boolean times =
        Interval.isTime(left.type())
            && (left.type().isAssignableFrom(right.type())
                || right.type().isAssignableFrom(left.type()))
            && Interval.isTime(right.type());
    Unsupported.unless((numbers || times) && Interval.isBounded(left) && Interval.isBounded(right));
    double error = hasFloat(left) || hasFloat(right) ? Interval.FLOAT_ERROR : Interval.DOUBLE_ERROR;
    Form form = Form.ANYTHING;
    for (boolean above : new boolean[] {true, false}) {
      if (!operator.accepts(above ? -1 : 1) || (operator == Operator.NOT_EQUAL && above)) {
        Form edge =
            relate(
                left,
                new ExpressionKey.Edge(left, above, error, nullIsOdd, failure),
                above ? Operator.GREATER_OR_EQUAL : Operator.LESS_OR_EQUAL,
                right,
                new ExpressionKey.Edge(right, !above, error, nullIsOdd, failure),
                false);
        form = operator == Operator.NOT_EQUAL ? form : form.and(edge);
      }
    }
    return form;
  }

  private static boolean hasFloat(Expression expression) {
    return expression.type() == Float.class
        || expression.parts().stream().anyMatch(Relations::hasFloat);
  }

  /** Puts each key on its side. A constant can be on either. */
  private Form relate(
      Expression left,
      Key leftKey,
      Operator operator,
      Expression right,
      Key rightKey,
      boolean exact) {
    Unsupported.unless(!clause.readsBoth(left) && !clause.readsBoth(right));
    Relation relation;
    if (!clause.readsPrefix(left) && !clause.readsOwn(right)) {
      relation = new Relation(leftKey, operator, rightKey, false);
    } else if (!clause.readsOwn(left) && !clause.readsPrefix(right)) {
      relation = new Relation(rightKey, operator.mirrored(), leftKey, false);
    } else {
      add(left, leftKey);
      add(right, rightKey);
      return Form.ANYTHING;
    }
    guards.add(relation);
    return exact ? Form.exactly(relation) : Form.atLeast(relation);
  }
}
