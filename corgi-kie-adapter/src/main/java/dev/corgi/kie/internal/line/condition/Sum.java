package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * Reads an expression of whole numbers, {@code +}, {@code -} and {@code *} as a sum of terms that
 * each read one fact. A term throws where a step leaves the range of an int, since MVEL may then
 * wrap round or widen.
 *
 * <p>It refuses what MVEL gets wrong: a product of two constants ({@code $x - 6 * 6 - 2} is {@code
 * $x - 34}), a sign anywhere but at the start, bytes and shorts, whose sums it narrows, and longs
 * beside a product, which it may take for ints.
 */
final class Sum {
  /** The position of the term that reads no fact. */
  static final int CONSTANT = -1;

  private final Tokens tokens;
  private final Declaration[] declarations;
  private final Layout layout;
  private final boolean multiplies;
  private boolean failed;

  private Sum(String text, Declaration[] declarations, Layout layout) {
    this.declarations = declarations;
    this.layout = layout;
    tokens = new Tokens(text);
    multiplies = text.contains("*");
  }

  /** Returns the terms by position, which read views; or null if the text is no such sum. */
  static @Nullable Map<Integer, ToLongFunction<Row>> parse(
      String text, Declaration[] declarations, Layout layout) {
    Sum parser = new Sum(text, declarations, layout);
    Map<Integer, ToLongFunction<Row>> terms = parser.sum(parser.tokens.take("-"));
    return parser.failed || !parser.tokens.isEmpty() ? null : terms;
  }

  private Map<Integer, ToLongFunction<Row>> sum(boolean negated) {
    Map<Integer, ToLongFunction<Row>> terms = times(product(), row -> 1, negated);
    for (boolean minus = tokens.take("-"); minus || tokens.take("+"); minus = tokens.take("-")) {
      times(product(), row -> 1, minus).forEach((at, term) -> terms.merge(at, term, Sum::plus));
    }
    return terms;
  }

  private Map<Integer, ToLongFunction<Row>> product() {
    Map<Integer, ToLongFunction<Row>> left = factor();
    boolean hasConstant = isConstant(left);
    while (tokens.take("*")) {
      Map<Integer, ToLongFunction<Row>> right = factor();
      failed |= hasConstant && isConstant(right);
      hasConstant |= isConstant(right);
      Map<Integer, ToLongFunction<Row>> result = new TreeMap<>();
      for (Map.Entry<Integer, ToLongFunction<Row>> one : left.entrySet()) {
        int own = one.getKey();
        times(right, one.getValue(), false)
            .forEach(
                (at, term) -> {
                  failed |= at != CONSTANT && own != CONSTANT && at != own;
                  result.merge(Math.max(at, own), term, Sum::plus);
                });
      }
      left = result;
    }
    return left;
  }

  private static boolean isConstant(Map<Integer, ToLongFunction<Row>> terms) {
    return terms.size() == 1 && terms.containsKey(CONSTANT);
  }

  private Map<Integer, ToLongFunction<Row>> factor() {
    String token = tokens.next();
    if (token.equals("(")) {
      Map<Integer, ToLongFunction<Row>> inner = sum(false);
      failed |= !tokens.take(")");
      return inner;
    } else if (token.startsWith("(")) {
      return factor();
    }
    Map<Integer, ToLongFunction<Row>> terms = new TreeMap<>();
    if (Tokens.isInt(token)) {
      int literal = Integer.parseInt(token);
      terms.put(CONSTANT, row -> literal);
      return terms;
    }
    Declaration[] start =
        Arrays.stream(declarations)
            .filter(one -> (token + ".").startsWith(one.getIdentifier() + "."))
            .toArray(Declaration[]::new);
    int[] reads = layout.reads(start);
    PropertyOperand operand =
        reads.length == 1
            ? PropertyOperand.resolve(token, 0, Object.class, start, Integer.MAX_VALUE)
            : null;
    // Longs may not fit where their difference does, and a pair can be scored as a whole.
    if (operand == null
        || (operand.type() != Integer.class && operand.type() != Long.class)
        || (operand.type() == Long.class
            && (multiplies || layout.reads(declarations).length == 2))) {
      failed = true;
    } else {
      terms.put(
          reads[0],
          row ->
              operand.read(row) instanceof Number number
                  ? Math.toIntExact(number.longValue())
                  : refuse(token));
    }
    return terms;
  }

  private static long refuse(String property) {
    throw new ArithmeticException(property + " is null");
  }

  private static ToLongFunction<Row> plus(ToLongFunction<Row> left, ToLongFunction<Row> right) {
    return row -> Math.toIntExact(left.applyAsLong(row) + right.applyAsLong(row));
  }

  private static Map<Integer, ToLongFunction<Row>> times(
      Map<Integer, ToLongFunction<Row>> terms, ToLongFunction<Row> factor, boolean negated) {
    Map<Integer, ToLongFunction<Row>> products = new TreeMap<>();
    long sign = negated ? -1 : 1;
    terms.forEach(
        (at, term) ->
            products.put(
                at,
                row -> Math.toIntExact(sign * term.applyAsLong(row) * factor.applyAsLong(row))));
    return products;
  }
}
