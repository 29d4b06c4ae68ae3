package dev.corgi.core;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the forms of constraints mean, and how alternatives become forms. */
final class Forms {
  private Forms() {}

  /** Returns the meaning of a constraint that is no group. */
  static Predicate<Match> predicate(Constraint.Form form) {
    if (form instanceof Constraint.Unary unary) {
      return match -> unary.test().test(match.get(unary.variable()));
    }
    if (form instanceof Constraint.Comparison comparison) {
      return match ->
          PropertyKey.compare(
              read(comparison.left(), match),
              comparison.operator(),
              read(comparison.right(), match));
    }
    return ((Constraint.Test) form).test();
  }

  private static @Nullable Object read(Attribute<?> attribute, Match match) {
    return attribute.property.apply(match.get(attribute.variable()));
  }

  /** Returns the variables that a constraint needs from around it. */
  static Set<Var<?>> variablesOf(Constraint.Form form) {
    Set<Var<?>> variables = new LinkedHashSet<>();
    if (form instanceof Constraint.Unary unary) {
      variables.add(unary.variable());
    } else if (form instanceof Constraint.Comparison comparison) {
      variables.add(comparison.left().variable());
      variables.add(comparison.right().variable());
    } else if (form instanceof Constraint.Test test) {
      variables.addAll(test.variables());
    } else {
      Query group = ((Constraint.Group) form).query();
      group.constraints.forEach(inner -> variables.addAll(variablesOf(inner)));
      for (Var<?> variable : group.variables) {
        if (variable.group != null) {
          variables.addAll(variablesOf(new Constraint.Group(variable.group, false)));
        }
      }
      group.variables.forEach(variables::remove);
    }
    return variables;
  }

  /** Returns forms that hold if all those of any one list do. */
  static List<Constraint.Form> anyOf(List<List<Constraint.Form>> alternatives) {
    List<Constraint.Form> all = alternatives.stream().flatMap(List::stream).toList();
    if (alternatives.stream().anyMatch(List::isEmpty)) {
      return List.of();
    } else if (all.stream().anyMatch(Constraint.Group.class::isInstance)) {
      // A group is no predicate, so "a or b" becomes "not (not a and not b)".
      return List.of(notAll(alternatives.stream().map(Forms::notAll).toList()));
    } else if (all.stream()
        .allMatch(
            form ->
                form instanceof Constraint.Unary
                    && variablesOf(form).equals(variablesOf(all.get(0))))) {
      return List.of(
          new Constraint.Unary(
              ((Constraint.Unary) all.get(0)).variable(),
              anyOf(alternatives, form -> ((Constraint.Unary) form).test())));
    }
    Set<Var<?>> variables = new LinkedHashSet<>();
    all.forEach(form -> variables.addAll(variablesOf(form)));
    return List.of(
        new Constraint.Test(List.copyOf(variables), anyOf(alternatives, Forms::predicate)));
  }

  private static <T> Predicate<T> anyOf(
      List<List<Constraint.Form>> alternatives, Function<Constraint.Form, Predicate<T>> meaning) {
    return alternatives.stream()
        .map(forms -> forms.stream().map(meaning).reduce(Predicate::and).orElseThrow())
        .reduce(Predicate::or)
        .orElseThrow();
  }

  private static Constraint.Form notAll(List<Constraint.Form> forms) {
    return new Constraint.Group(Query.withoutVariables(forms), true);
  }
}
