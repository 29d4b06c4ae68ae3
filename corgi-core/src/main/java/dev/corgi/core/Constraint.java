package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A condition on one or more variables.
 *
 * <p>Prefer comparisons to tests: a comparison is served by an index, and a test is asked during
 * iteration. Under {@link #equal} and {@link #notEqual} null is a value like any other; under the
 * others it matches nothing.
 */
public final class Constraint {
  sealed interface Form {}

  record Unary(Var<?> variable, Predicate<Object> test) implements Form {}

  record Comparison(Attribute<?> left, Operator operator, Attribute<?> right) implements Form {}

  record Test(List<Var<?>> variables, Predicate<Match> test) implements Form {}

  record Group(Query query, boolean negated) implements Form {}

  /** All of them must hold. */
  final List<Form> forms;

  private final String text;

  Constraint(Form form, String text) {
    this(List.of(form), text);
  }

  private Constraint(List<Form> forms, String text) {
    this.forms = forms;
    this.text = text;
  }

  /** Requires two attributes to be equal, by {@code equals} and {@code hashCode}. */
  public static <V> Constraint equal(Attribute<V> left, Attribute<V> right) {
    return compare(left, Operator.EQUAL, right);
  }

  /** Requires two attributes to differ. */
  public static <V> Constraint notEqual(Attribute<V> left, Attribute<V> right) {
    return compare(left, Operator.NOT_EQUAL, right);
  }

  /** Requires {@code left < right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint less(
      Attribute<? extends V> left, Attribute<? extends V> right) {
    return compare(left, Operator.LESS, right);
  }

  /** Requires {@code left <= right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint lessOrEqual(
      Attribute<? extends V> left, Attribute<? extends V> right) {
    return compare(left, Operator.LESS_OR_EQUAL, right);
  }

  /** Requires {@code left > right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint greater(
      Attribute<? extends V> left, Attribute<? extends V> right) {
    return compare(left, Operator.GREATER, right);
  }

  /** Requires {@code left >= right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint greaterOrEqual(
      Attribute<? extends V> left, Attribute<? extends V> right) {
    return compare(left, Operator.GREATER_OR_EQUAL, right);
  }

  /** Requires a property to differ between every two of some variables. */
  public static <T> Constraint allDifferent(
      Function<? super T, ?> property, List<? extends Var<? extends T>> variables) {
    List<Form> pairs = new ArrayList<>();
    for (int i = 0; i < variables.size(); i++) {
      for (int j = 0; j < i; j++) {
        pairs.add(
            new Comparison(
                variables.get(i).get(property),
                Operator.NOT_EQUAL,
                variables.get(j).get(property)));
      }
    }
    return new Constraint(pairs, "allDifferent" + inParentheses(variables, ", "));
  }

  /** Requires two values to pass a test. */
  public static <A, B> Constraint test(
      Var<A> first, Var<B> second, BiPredicate<? super A, ? super B> test) {
    requireNonNull(test, "test");
    return test(List.of(first, second), match -> test.test(match.get(first), match.get(second)));
  }

  /** Requires any number of values to pass a test, which may read only the listed variables. */
  public static Constraint test(List<? extends Var<?>> variables, Predicate<Match> test) {
    return new Constraint(
        new Test(List.copyOf(variables), requireNonNull(test, "test")),
        "test" + inParentheses(variables, ", "));
  }

  /** Requires a group, whose constraints may mention enclosing variables, to have a match. */
  public static Constraint exists(Query group) {
    return new Constraint(
        new Group(requireNonNull(group, "group"), false), "exists(" + group + ")");
  }

  /** Requires a group, whose constraints may mention enclosing variables, to have no match. */
  public static Constraint not(Query group) {
    return new Constraint(new Group(requireNonNull(group, "group"), true), "not(" + group + ")");
  }

  /** Requires all of some constraints to hold. It makes one alternative of an {@link #or}. */
  public static Constraint and(Constraint... all) {
    return new Constraint(
        Arrays.stream(all).flatMap(one -> one.forms.stream()).toList(),
        all.length == 0 ? "true" : inParentheses(List.of(all), " and "));
  }

  /**
   * Requires at least one of some constraints to hold. A match for which several hold comes once.
   * Alternatives on one variable filter its facts; others are a test, which no index serves.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Constraint or(Constraint... alternatives) {
    if (alternatives.length == 0) {
      throw new IllegalArgumentException(
          "An or without alternatives can never hold. Give one or more.");
    }
    List<List<Form>> all = Arrays.stream(alternatives).map(one -> one.forms).toList();
    return new Constraint(
        all.size() == 1 ? all.get(0) : Forms.anyOf(all),
        inParentheses(List.of(alternatives), " or "));
  }

  private static Constraint compare(Attribute<?> left, Operator operator, Attribute<?> right) {
    String text =
        requireNonNull(left, "left")
            + " "
            + symbolOf(operator)
            + " "
            + requireNonNull(right, "right");
    if (left.isConstant() && right.isConstant()) {
      throw new IllegalArgumentException(
          text + " compares two constants. Make one side a property.");
    } else if (left.isConstant()) {
      return new Constraint(filter(right, operator.mirrored(), left), text);
    }
    return new Constraint(
        right.isConstant() ? filter(left, operator, right) : new Comparison(left, operator, right),
        text);
  }

  private static Form filter(Attribute<?> attribute, Operator operator, Attribute<?> constant) {
    Object fixed = constant.property.apply(constant);
    return new Unary(
        attribute.variable(),
        fact -> {
          Object value = attribute.property.apply(fact);
          // Java accepts equal(aLong, constant(5)), which would silently never hold.
          if (value instanceof Number
              && fixed instanceof Number
              && value.getClass() != fixed.getClass()) {
            throw new IllegalArgumentException(
                "%s is of type %s, and the constant %s of type %s. Give both one type."
                    .formatted(
                        attribute,
                        value.getClass().getSimpleName(),
                        constant,
                        fixed.getClass().getSimpleName()));
          }
          return PropertyKey.compare(value, operator, fixed);
        });
  }

  private static String symbolOf(Operator operator) {
    return switch (operator) {
      case EQUAL -> "==";
      case NOT_EQUAL -> "!=";
      case LESS -> "<";
      case LESS_OR_EQUAL -> "<=";
      case GREATER -> ">";
      case GREATER_OR_EQUAL -> ">=";
    };
  }

  private static String inParentheses(List<?> parts, String separator) {
    return parts.stream().map(Object::toString).collect(Collectors.joining(separator, "(", ")"));
  }

  @Override
  public String toString() {
    return text;
  }
}
