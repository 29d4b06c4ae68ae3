package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.expression.Arithmetic;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Parser;
import dev.corgi.kie.internal.line.expression.Property;
import dev.corgi.kie.internal.line.expression.Scope;
import dev.corgi.kie.internal.line.expression.Unsupported;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * Reads a salience of whole numbers, {@code +}, {@code -} and {@code *} as a sum of terms that each
 * read one fact. A term throws where a step leaves the range of an int, since MVEL may then wrap
 * round or widen. Longs beside a product are refused, since it may take those for ints.
 */
final class Sum {
  /** The position of the term that reads no fact. */
  static final int CONSTANT = -1;

  private final Declaration[] declarations;
  private final Layout layout;
  private final boolean multiplies;

  private Sum(String text, Declaration[] declarations, Layout layout) {
    this.declarations = declarations;
    this.layout = layout;
    multiplies = text.contains("*");
  }

  /** Returns the terms by position, which read views; or null if the text is no such sum. */
  static @Nullable Map<Integer, ToLongFunction<Row>> parse(
      String text, Declaration[] declarations, Layout layout) {
    Expression whole =
        Parser.parse(text, new Scope(null, declarations, Integer.MAX_VALUE, type -> false));
    try {
      return whole == null ? null : new Sum(text, declarations, layout).termsOf(whole);
    } catch (Unsupported e) {
      return null;
    }
  }

  private Map<Integer, ToLongFunction<Row>> termsOf(Expression expression) {
    if (expression instanceof Expression.Bounded cast) {
      return termsOf(cast.number());
    }
    if (!(expression instanceof Arithmetic step)) {
      return new TreeMap<>(Map.of(positionOf(expression), row -> valueOf(expression, row)));
    }
    Map<Integer, ToLongFunction<Row>> left = termsOf(step.left());
    Map<Integer, ToLongFunction<Row>> right = termsOf(step.right());
    if (step.operator() != '*') {
      Unsupported.unless(step.operator() == '+' || step.operator() == '-');
      long sign = step.operator() == '-' ? -1 : 1;
      right.forEach((at, term) -> left.merge(at, times(term, row -> sign), Sum::plus));
      return left;
    }
    Map<Integer, ToLongFunction<Row>> products = new TreeMap<>();
    left.forEach(
        (one, factor) ->
            right.forEach(
                (other, term) -> {
                  Unsupported.unless(one == CONSTANT || other == CONSTANT || one.equals(other));
                  products.merge(Math.max(one, other), times(term, factor), Sum::plus);
                }));
    return products;
  }

  private int positionOf(Expression factor) {
    // Longs may not fit where their difference does, and a pair can be scored as a whole.
    Unsupported.unless(
        factor.type() == Integer.class
            || (factor.type() == Long.class
                && !multiplies
                && layout.reads(declarations).length != 2));
    if (factor instanceof Expression.Constant) {
      return CONSTANT;
    }
    int[] reads =
        layout.reads(
            Arrays.stream(declarations)
                .filter(one -> factor.reads(index -> index == one.getTupleIndex()))
                .toArray(Declaration[]::new));
    Unsupported.unless(factor instanceof Property && reads.length == 1);
    return reads[0];
  }

  private static long valueOf(Expression factor, Row row) {
    if (factor.read(row) instanceof Number number) {
      return Math.toIntExact(number.longValue());
    }
    throw new ArithmeticException(factor + " is null");
  }

  private static ToLongFunction<Row> plus(ToLongFunction<Row> left, ToLongFunction<Row> right) {
    return row -> Math.toIntExact(left.applyAsLong(row) + right.applyAsLong(row));
  }

  private static ToLongFunction<Row> times(ToLongFunction<Row> left, ToLongFunction<Row> right) {
    return row -> Math.toIntExact(left.applyAsLong(row) * right.applyAsLong(row));
  }
}
