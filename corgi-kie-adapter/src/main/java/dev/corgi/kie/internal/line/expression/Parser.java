package dev.corgi.kie.internal.line.expression;

import dev.corgi.core.internal.graph.Operator;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the text of a constraint, an eval or a salience by recursive descent.
 *
 * <p>It refuses what MVEL gets wrong: a product of two constants that more follows ({@code $x - 6 *
 * 6 - 2} is {@code $x - 34}), a sign after an operator, {@code /} and {@code %} in a longer chain,
 * and {@code &&} beside {@code ||} without brackets. It also refuses arithmetic in brackets beside
 * a BigDecimal, where the executable model loses the brackets.
 */
public final class Parser {
  private static final Pattern TOKEN =
      Pattern.compile(
          "\"[^\"\\\\]*\"|[\\p{L}_$][\\p{L}\\p{N}_$]*|\\d[\\w.]*|\\+\\+|--|&&|\\|\\||[=!<>]=|!\\.|\\S");
  private static final Pattern NUMBER = Pattern.compile("(0|[1-9]\\d{0,17})(\\.\\d+)?([LlB]?)");
  private static final Map<String, Operator> OPERATORS =
      Map.of(
          "==",
          Operator.EQUAL,
          "!=",
          Operator.NOT_EQUAL,
          "<",
          Operator.LESS,
          "<=",
          Operator.LESS_OR_EQUAL,
          ">",
          Operator.GREATER,
          ">=",
          Operator.GREATER_OR_EQUAL);

  private final List<String> tokens = new ArrayList<>();
  private final Scope scope;
  private int next;
  private boolean bracketsSum;

  private Parser(String text, Scope scope) {
    this.scope = scope;
    for (java.util.regex.Matcher found = TOKEN.matcher(text); found.find(); ) {
      tokens.add(found.group());
    }
  }

  /** Returns the expression of a text, or null if it has anything whose meaning is not certain. */
  public static @Nullable Expression parse(String text, Scope scope) {
    Parser parser = new Parser(text, scope);
    try {
      // The executable model keeps a binding, as in $c : cents > $a.cents, in the text.
      parser.next = parser.peek(1).equals(":") && scope.factClass() != null ? 2 : 0;
      Expression whole = parser.condition();
      return parser.next == parser.tokens.size() && !(parser.bracketsSum && hasBigNumber(whole))
          ? whole
          : null;
    } catch (Unsupported e) {
      return null;
    }
  }

  private static boolean hasBigNumber(Expression expression) {
    return expression.type() == BigDecimal.class
        || expression.type() == BigInteger.class
        || expression.parts().stream().anyMatch(Parser::hasBigNumber);
  }

  private String peek(int ahead) {
    return next + ahead < tokens.size() ? tokens.get(next + ahead) : "";
  }

  private String take() {
    Unsupported.unless(next < tokens.size());
    return tokens.get(next++);
  }

  private boolean take(String token) {
    boolean found = peek(0).equals(token);
    next += found ? 1 : 0;
    return found;
  }

  private Expression condition() {
    List<Expression> parts = new ArrayList<>(List.of(comparison(sum())));
    String connective = peek(0).equals("||") ? "||" : "&&";
    while (take(connective)) {
      // The second part of cents > $low && < $high leaves its left side out.
      parts.add(
          OPERATORS.containsKey(peek(0))
                  && parts.get(parts.size() - 1) instanceof Expression.Comparison last
              ? comparison(last.left())
              : comparison(sum()));
    }
    return parts.size() == 1
        ? parts.get(0)
        : new Expression.Connective(connective.equals("||"), List.copyOf(parts));
  }

  private Expression comparison(Expression left) {
    Operator operator = OPERATORS.get(peek(0));
    if (operator != null) {
      next++;
      return new Expression.Comparison(left, operator, operandFor(left));
    }
    boolean negated = take("not");
    Expression test;
    if (take("memberOf")) {
      test = new Expression.Membership(left, sum());
    } else if (take("contains")) {
      test = new Expression.Membership(sum(), left);
    } else if (take("in")) {
      List<Expression> choices = new ArrayList<>();
      for (String before = "("; take(before); before = ",") {
        choices.add(new Expression.Comparison(left, Operator.EQUAL, operandFor(left)));
      }
      Unsupported.unless(take(")"));
      test = new Expression.Connective(true, List.copyOf(choices));
    } else {
      Unsupported.unless(!negated);
      return left;
    }
    return negated ? new Expression.Negation(test) : test;
  }

  /**
   * Reads the other side of a comparison, where the name of an enum needs no import to be clear.
   */
  private Expression operandFor(Expression left) {
    if (left.type().isEnum()
        && peek(0).equals(left.type().getSimpleName())
        && peek(1).equals(".")) {
      next += 2;
      return Scope.constant(left.type(), take());
    }
    return sum();
  }

  private Expression sum() {
    int start = next;
    Expression sum = product(take("-"));
    while (peek(0).equals("+") || peek(0).equals("-")) {
      sum =
          sum.type() == String.class && take("+")
              ? joined(sum, product(false))
              : Arithmetic.of(sum, take().charAt(0), product(false));
    }
    int operators = 0;
    boolean divides = false;
    for (int i = start + 1, depth = tokens.get(start).equals("(") ? 1 : 0; i < next; i++) {
      String token = tokens.get(i);
      depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
      operators += depth == 0 && "+-*/%".contains(token) ? 1 : 0;
      divides |= depth == 0 && "/%".contains(token);
    }
    Unsupported.unless(!divides || operators == 1);
    return sum;
  }

  private static Expression joined(Expression text, Expression more) {
    Unsupported.unless(
        more.type() == String.class || (more instanceof Property && Encoding.isWhole(more.type())));
    Expression end =
        more.type() == String.class
            ? more
            : Invocation.of(more.type(), more, "toString", List.of());
    return Invocation.of(String.class, text, "concat", List.of(end));
  }

  private Expression product(boolean negated) {
    Expression product = negated ? negative() : unary();
    int constants = product.reads(position -> true) ? 0 : 1;
    while (peek(0).length() == 1 && "*/%".contains(peek(0))) {
      char operator = take().charAt(0);
      Expression factor = unary();
      constants += factor.reads(position -> true) ? 0 : 1;
      product = Arithmetic.of(product, operator, factor);
    }
    Unsupported.unless(constants < 2 || !(peek(0).equals("+") || peek(0).equals("-")));
    return product;
  }

  private Expression negative() {
    return NUMBER.matcher(peek(0)).matches()
        ? number("-", take())
        : Arithmetic.of(new Expression.Constant(0), '-', unary());
  }

  private Expression unary() {
    if (take("!")) {
      return new Expression.Negation(unary());
    } else if (peek(0).equals("(")
        && (peek(1).equals("int") || peek(1).equals("long"))
        && peek(2).equals(")")) {
      // The executable model may lose a cast, so one is read only where it changes nothing.
      next += 3;
      Expression number = unary();
      Unsupported.unless(number.type() == Integer.class || number.type() == Long.class);
      return new Expression.Bounded(number, Integer.MAX_VALUE);
    }
    Expression value = primary();
    while (peek(0).equals(".") || peek(0).equals("[")) {
      if (take("[")) {
        Unsupported.unless(Map.class.isAssignableFrom(value.type()));
        value = Invocation.of(Map.class, value, "get", List.of(sum()));
        Unsupported.unless(take("]"));
      } else {
        next++;
        value = member(value, take());
      }
    }
    return value;
  }

  private static Expression number(String sign, String token) {
    java.util.regex.Matcher parts = NUMBER.matcher(token);
    Unsupported.unless(parts.matches());
    String digits = sign + token.substring(0, parts.start(3));
    if (token.endsWith("B")) {
      return new Expression.Constant(new BigDecimal(digits));
    } else if (parts.group(2) != null) {
      Unsupported.unless(parts.group(3).isEmpty());
      return new Expression.Constant(Double.valueOf(digits));
    }
    long whole = Long.parseLong(digits);
    Unsupported.unless(!parts.group(3).isEmpty() || whole == (int) whole);
    return parts.group(3).isEmpty()
        ? new Expression.Constant((int) whole)
        : new Expression.Constant(whole);
  }

  private Expression primary() {
    String token = take();
    if (token.equals("(")) {
      Expression inner = condition();
      // A name alone in brackets may be taken for a cast.
      Unsupported.unless(take(")") && !(inner instanceof Property));
      bracketsSum |= inner instanceof Arithmetic;
      return inner;
    } else if (token.length() > 1 && token.startsWith("\"")) {
      return new Expression.Constant(token.substring(1, token.length() - 1));
    } else if (Character.isDigit(token.charAt(0))) {
      return number("", token);
    } else if (token.equals("null")) {
      return new Expression.Constant(null);
    } else if (token.equals("true") || token.equals("false")) {
      return new Expression.Constant(Boolean.valueOf(token));
    }
    Unsupported.unless(Character.isJavaIdentifierStart(token.charAt(0)));
    boolean creates = token.equals("new");
    Class<?> type = className(creates ? take() : token);
    if (type != null && creates) {
      return Invocation.of(type, null, "new", arguments());
    } else if (type != null && take(".")) {
      String name = take();
      return peek(0).equals("(")
          ? Invocation.of(type, null, name, arguments())
          : Scope.constant(type, name);
    }
    Unsupported.unless(type == null && !creates);
    // Any other call without a receiver may be that of a function.
    Unsupported.unless(!peek(0).equals("(") || token.matches("(get|is)\\p{Lu}.*"));
    return peek(0).equals("(") ? member(scope.resolve("this"), token) : scope.resolve(token);
  }

  private @Nullable Class<?> className(String first) {
    String name = first;
    while (first.equals("java") && Scope.classNamed(name) == null && take(".")) {
      name += "." + take();
    }
    Class<?> type = Scope.classNamed(name);
    Unsupported.unless(
        name.equals(first) ? type == null || scope.isImported().test(type) : type != null);
    return type;
  }

  private Expression member(Expression owner, String name) {
    if (peek(0).equals("(")) {
      return Invocation.of(owner.type(), owner, name, arguments());
    }
    Member member = Property.memberOf(owner.type(), name);
    if (member != null && owner instanceof Property property) {
      return property.then(member);
    } else if (member instanceof Method getter) {
      return Invocation.of(getter, owner, List.of());
    }
    throw new Unsupported();
  }

  private List<Expression> arguments() {
    List<Expression> arguments = new ArrayList<>();
    Unsupported.unless(take("("));
    while (!take(")")) {
      Unsupported.unless(arguments.isEmpty() || take(","));
      arguments.add(sum());
    }
    return arguments;
  }
}
