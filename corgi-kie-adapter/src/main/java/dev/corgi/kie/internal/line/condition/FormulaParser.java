package dev.corgi.kie.internal.line.condition;

import static java.lang.invoke.MethodHandles.collectArguments;
import static java.lang.invoke.MethodHandles.filterReturnValue;
import static java.lang.invoke.MethodHandles.foldArguments;
import static java.lang.invoke.MethodHandles.guardWithTest;
import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.kie.internal.line.call.Layout;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.drools.base.base.extractors.ArrayElementReader;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * Reads the text of a constraint as a {@link Formula}: comparisons, joined by {@code &&} or {@code
 * ||}, of properties and of sums, products and remainders of whole numbers. MVEL gets precedence
 * wrong in some longer expressions, so a sum and a product, or both connectives, must have brackets
 * between them.
 */
final class FormulaParser {
  private static final MethodType FACTS = MethodType.genericMethodType(4);
  private static final Map<String, String> SUMS = Map.of("+", "plus", "-", "minus");
  private static final Map<String, String> PRODUCTS = Map.of("*", "times", "%", "remainder");
  private static final Map<String, Operator> OPERATORS =
      Map.of(
          "==", Operator.EQUAL,
          "!=", Operator.NOT_EQUAL,
          "<", Operator.LESS,
          "<=", Operator.LESS_OR_EQUAL,
          ">", Operator.GREATER,
          ">=", Operator.GREATER_OR_EQUAL);

  private final Tokens tokens;
  private final Class<?> factClass;
  private final Declaration[] declarations;

  private final Layout layout;
  private final List<Argument> arguments = new ArrayList<>(List.of(Argument.OWN));

  /** Where a constraint reads any int, MVEL may narrow its longs, so all must fit one. */
  private final long limit;

  private enum Sort {
    TRUTH,
    LITERAL,
    WHOLE,
    OTHER
  }

  /**
   * A part of the expression, as code of the facts. That of a whole number gives a long.
   *
   * @param operand what it is, if just one
   */
  private record Part(Sort sort, MethodHandle code, @Nullable PropertyOperand operand) {
    boolean isWhole() {
      return sort == Sort.LITERAL || sort == Sort.WHOLE;
    }
  }

  private static final class Unsupported extends RuntimeException {
    private static final long serialVersionUID = 1;

    Unsupported() {
      super(null, null, false, false);
    }
  }

  private FormulaParser(
      String text, Class<?> factClass, Declaration[] declarations, Layout layout) {
    tokens = new Tokens(text);
    this.factClass = factClass;
    this.declarations = declarations;
    this.layout = layout;
    boolean narrow = false;
    for (Tokens all = new Tokens(text); !all.isEmpty(); ) {
      Operand operand = resolve(all.next());
      narrow |= operand != null && operand.type() == Integer.class;
    }
    limit = narrow ? Operations.INT_LIMIT : Operations.LONG_LIMIT;
  }

  /** Returns null if the text has anything else, or reads more than three other facts. */
  static @Nullable Formula parse(
      String text,
      Class<?> factClass,
      Declaration[] declarations,
      Layout layout,
      Function<Exception, RuntimeException> about) {
    FormulaParser parser = new FormulaParser(text, factClass, declarations, layout);
    try {
      MethodHandle test = truth(parser.condition());
      require(parser.tokens.isEmpty());
      test = text.contains("&&") || text.contains("||") ? parser.afterVariables(test) : test;
      return new Formula(test, parser.other(1), parser.other(2), parser.other(3), about);
    } catch (Unsupported e) {
      return null;
    }
  }

  /** MVEL reads every variable first, so that a getter throws even if its value is not needed. */
  private MethodHandle afterVariables(MethodHandle test) {
    MethodHandle whole = test;
    for (Declaration variable : declarations) {
      if (!Checks.isWholeFact(variable)) {
        MethodHandle read = property(resolve(variable.getIdentifier())).code;
        whole = foldArguments(whole, MethodHandles.dropReturn(read));
      }
    }
    return whole;
  }

  private @Nullable Argument other(int index) {
    return index < arguments.size() ? arguments.get(index) : null;
  }

  private static void require(boolean supported) {
    if (!supported) {
      throw new Unsupported();
    }
  }

  private static MethodHandle truth(Part part) {
    require(part.sort == Sort.TRUTH);
    return part.code;
  }

  private static MethodHandle constant(Class<?> type, Object value) {
    return MethodHandles.dropArguments(
        MethodHandles.constant(type, value), 0, FACTS.parameterList());
  }

  /** Applies an operation to two results, the left one first. */
  private static MethodHandle apply(MethodHandle operation, MethodHandle left, MethodHandle right) {
    MethodType type = operation.type().changeParameterType(0, left.type().returnType());
    return foldArguments(collectArguments(operation.asType(type), 1, right), left);
  }

  private Part condition() {
    Part left = comparison();
    boolean either = tokens.peek().equals("||");
    while (tokens.take(either ? "||" : "&&")) {
      MethodHandle decided = constant(boolean.class, either);
      MethodHandle right = truth(comparison());
      MethodHandle both =
          guardWithTest(truth(left), either ? decided : right, either ? right : decided);
      left = new Part(Sort.TRUTH, both, null);
    }
    return left;
  }

  private Part comparison() {
    // Drools builds a constraint that begins with a literal in another way.
    require(!Tokens.isInt(tokens.peek()));
    Part left = chain();
    Operator operator = OPERATORS.get(tokens.peek());
    if (operator == null) {
      return left;
    }
    tokens.next();
    Part right = chain();
    return new Part(
        Sort.TRUTH,
        left.isWhole()
            ? ofNumbers(Operations.of("compare", operator), left, right)
            : ofObjects(left, operator, right),
        null);
  }

  private static MethodHandle ofNumbers(MethodHandle operation, Part left, Part right) {
    require(left.isWhole() && right.isWhole());
    require(left.sort == Sort.WHOLE || right.sort == Sort.WHOLE);
    return apply(operation, left.code, right.code);
  }

  private MethodHandle withinLimit(MethodHandle number) {
    return filterReturnValue(number, Operations.of("within", limit));
  }

  private static MethodHandle ofObjects(Part left, Operator operator, Part right) {
    require(left.operand != null && right.operand != null && right.sort == Sort.OTHER);
    PropertyOperand own = requireNonNull(left.operand);
    PropertyOperand other = requireNonNull(right.operand);
    Encoding encoding = Encoding.forComparison(new Comparison(own, operator, other));
    Class<?> type = own.type();
    MethodHandle filter = Operations.of("exactly", type);
    String operation = encoding == Encoding.ORDERED ? "order" : "equal";
    if (encoding == Encoding.STABLE) {
      require(type.isInterface() || Encoding.isUnique(type));
      filter = Operations.of("unique", type);
    } else if (encoding == Encoding.REAL) {
      require(type == Double.class && other.type() == type);
      filter = filterReturnValue(giving(double.class, giving(type, filter)), Operations.of("rank"));
      operation = "compare";
    }
    require(encoding != null && encoding != Encoding.WHOLE);
    return apply(
        Operations.of(operation, operator),
        filterReturnValue(left.code, filter),
        filterReturnValue(right.code, filter));
  }

  private Part chain() {
    Part left = factor();
    Map<String, String> operations = SUMS.containsKey(tokens.peek()) ? SUMS : PRODUCTS;
    while (operations.containsKey(tokens.peek())) {
      MethodHandle operation = Operations.of(requireNonNull(operations.get(tokens.next())));
      left = new Part(Sort.WHOLE, withinLimit(ofNumbers(operation, left, factor())), null);
    }
    return left;
  }

  private Part factor() {
    String token = tokens.next();
    if (token.equals("(")) {
      Part inner = condition();
      // A name alone in brackets may be taken for a cast.
      require(tokens.take(")") && inner.operand == null);
      return inner;
    } else if (Tokens.isInt(token)) {
      return new Part(Sort.LITERAL, constant(long.class, Long.parseLong(token)), null);
    }
    return property(resolve(token));
  }

  private @Nullable PropertyOperand resolve(String token) {
    return PropertyOperand.resolve(token, 0, factClass, declarations, layout.index() + 1);
  }

  private Part property(@Nullable PropertyOperand operand) {
    if (operand == null) {
      throw new Unsupported();
    }
    Argument argument = operand.start(layout);
    if (!arguments.contains(argument)) {
      Declaration variable = argument.binding();
      require(argument.isOfPrefix());
      require(variable == null || variable.getExtractor() instanceof ArrayElementReader);
      arguments.add(argument);
    }
    require(arguments.size() <= FACTS.parameterCount());
    MethodHandle read = operand.asHandle(Operations.of("present"));
    boolean whole = operand.type() == Integer.class || operand.type() == Long.class;
    if (whole && !read.type().returnType().isPrimitive()) {
      read =
          filterReturnValue(giving(Object.class, read), Operations.of("exactly", operand.type()));
      read =
          giving(
              operand.type() == Long.class ? long.class : int.class, giving(operand.type(), read));
    }
    read = whole ? withinLimit(giving(long.class, read)) : giving(Object.class, read);
    return new Part(
        whole ? Sort.WHOLE : Sort.OTHER,
        MethodHandles.permuteArguments(
            read, FACTS.changeReturnType(read.type().returnType()), arguments.indexOf(argument)),
        operand);
  }

  private static MethodHandle giving(Class<?> type, MethodHandle code) {
    return code.asType(code.type().changeReturnType(type));
  }
}
