package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.call.Layout;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * Reads an expression of whole numbers, {@code +}, {@code -} and {@code *} as a sum of terms that
 * each read one fact. A term throws where a step leaves the range of an int, since MVEL may then
 * wrap round or widen.
 */
final class Sum {
  /** The position of the term that reads no fact. */
  static final int CONSTANT = -1;

  private static final Pattern TOKEN =
      Pattern.compile(
          "\\(\\s*(?:int|long)\\s*\\)|[\\p{L}_$][\\w$]*(?:\\.[\\p{L}_$][\\w$]*(?:\\(\\))?)*+|[\\w.]+|\\+\\+|--|\\S");

  private final Deque<String> tokens = new ArrayDeque<>();
  private final Declaration[] declarations;
  private final Layout layout;
  private boolean failed;

  private Sum(String text, Declaration[] declarations, Layout layout) {
    this.declarations = declarations;
    this.layout = layout;
    TOKEN.matcher(text).results().map(MatchResult::group).forEach(tokens::add);
  }

  /** Returns the terms by position, which read views; or null if the text is no such sum. */
  static @Nullable Map<Integer, ToLongFunction<Row>> parse(
      String text, Declaration[] declarations, Layout layout) {
    Sum parser = new Sum(text, declarations, layout);
    Map<Integer, ToLongFunction<Row>> terms = parser.sum();
    return parser.failed || !parser.tokens.isEmpty() ? null : terms;
  }

  private boolean take(String token) {
    return token.equals(tokens.peek()) && tokens.poll() != null;
  }

  private Map<Integer, ToLongFunction<Row>> sum() {
    Map<Integer, ToLongFunction<Row>> terms = product();
    for (boolean minus = take("-"); minus || take("+"); minus = take("-")) {
      times(product(), row -> 1, minus).forEach((at, term) -> terms.merge(at, term, Sum::plus));
    }
    return terms;
  }

  private Map<Integer, ToLongFunction<Row>> product() {
    Map<Integer, ToLongFunction<Row>> left = factor();
    while (take("*")) {
      Map<Integer, ToLongFunction<Row>> right = factor();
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

  private Map<Integer, ToLongFunction<Row>> factor() {
    String token = tokens.isEmpty() ? "" : tokens.remove();
    if (token.equals("(")) {
      Map<Integer, ToLongFunction<Row>> inner = sum();
      failed |= !take(")");
      return inner;
    } else if (token.equals("-") || token.startsWith("(")) {
      return times(factor(), row -> 1, token.equals("-"));
    }
    Map<Integer, ToLongFunction<Row>> terms = new TreeMap<>();
    if (token.matches("0|[1-9]\\d{0,8}")) {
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
        || !Encoding.isWhole(operand.type())
        || (operand.type() == Long.class && layout.reads(declarations).length == 2)) {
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
