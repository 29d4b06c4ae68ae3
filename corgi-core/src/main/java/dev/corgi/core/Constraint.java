package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;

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

  final List<Form> forms;

  Constraint(Form form) {
    this(List.of(form));
  }

  private Constraint(List<Form> forms) {
    this.forms = forms;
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
      Attribute<V> left, Attribute<V> right) {
    return compare(left, Operator.LESS, right);
  }

  /** Requires {@code left <= right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint lessOrEqual(
      Attribute<V> left, Attribute<V> right) {
    return compare(left, Operator.LESS_OR_EQUAL, right);
  }

  /** Requires {@code left > right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint greater(
      Attribute<V> left, Attribute<V> right) {
    return compare(left, Operator.GREATER, right);
  }

  /** Requires {@code left >= right} in their natural order. */
  public static <V extends Comparable<? super V>> Constraint greaterOrEqual(
      Attribute<V> left, Attribute<V> right) {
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
    return new Constraint(pairs);
  }

  /** Requires two values to pass a test. */
  public static <A, B> Constraint test(
      Var<A> first, Var<B> second, BiPredicate<? super A, ? super B> test) {
    requireNonNull(test, "test");
    return test(List.of(first, second), match -> test.test(match.get(first), match.get(second)));
  }

  /** Requires any number of values to pass a test, which may read only the listed variables. */
  public static Constraint test(List<? extends Var<?>> variables, Predicate<Match> test) {
    return new Constraint(new Test(List.copyOf(variables), requireNonNull(test, "test")));
  }

  /** Requires a group, whose constraints may mention enclosing variables, to have a match. */
  public static Constraint exists(Query group) {
    return new Constraint(new Group(requireNonNull(group, "group"), false));
  }

  /** Requires a group, whose constraints may mention enclosing variables, to have no match. */
  public static Constraint not(Query group) {
    return new Constraint(new Group(requireNonNull(group, "group"), true));
  }

  private static Constraint compare(Attribute<?> left, Operator operator, Attribute<?> right) {
    return new Constraint(
        new Comparison(requireNonNull(left, "left"), operator, requireNonNull(right, "right")));
  }
}
