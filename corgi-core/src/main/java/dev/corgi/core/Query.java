package dev.corgi.core;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Variables and the constraints on them. A query is immutable, and can serve many memories and
 * threads. Two variables may bind the same fact unless a constraint forbids it.
 */
public final class Query {
  final List<Var<?>> variables;
  final List<Constraint.Form> constraints;
  private final List<Constraint> written;
  private volatile QueryCompiler.@Nullable Compiled compiled;

  private Query(
      List<Var<?>> variables, List<Constraint.Form> constraints, List<Constraint> written) {
    this.written = written;
    this.variables = variables;
    this.constraints = constraints;
  }

  /** Starts a query. Matches come ordered by their first variable's fact, then by the second's. */
  public static Query of(Var<?>... variables) {
    return of(List.of(variables));
  }

  /** Starts a query over a list of variables. */
  public static Query of(List<? extends Var<?>> variables) {
    if (variables.isEmpty() || Set.copyOf(variables).size() < variables.size()) {
      throw new IllegalArgumentException(
          "A query needs one or more variables, each listed once, but got " + variables);
    }
    return new Query(List.copyOf(variables), List.of(), List.of());
  }

  /** Returns a group that has one match if some constraints on the enclosing variables hold. */
  static Query withoutVariables(List<Constraint.Form> constraints) {
    return new Query(List.of(), constraints, List.of());
  }

  /** Returns a query with more constraints. */
  public Query where(Constraint... more) {
    Stream<Constraint.Form> added =
        Arrays.stream(more).flatMap(constraint -> constraint.forms.stream());
    return new Query(
        variables,
        Stream.concat(constraints.stream(), added).toList(),
        Stream.concat(written.stream(), Arrays.stream(more)).toList());
  }

  /**
   * Tells what it can cost to find the first match, or that there is none.
   *
   * @throws IllegalArgumentException if a constraint mentions a variable that is not listed
   */
  public Bound bound() {
    return switch (dev.corgi.core.internal.graph.Bound.of(compiled().graph())) {
      case LOGLINEAR -> Bound.LOGLINEAR;
      case QUADRATIC -> Bound.QUADRATIC;
      case ALL_DIFFERENT, SEARCH -> Bound.BACKTRACKING;
    };
  }

  QueryCompiler.Compiled compiled() {
    QueryCompiler.Compiled result = compiled;
    if (result == null) {
      result = QueryCompiler.compile(this);
      compiled = result;
    }
    return result;
  }

  @Override
  public String toString() {
    return "Query"
        + variables
        + (written.isEmpty()
            ? ""
            : written.stream()
                .map(Constraint::toString)
                .collect(Collectors.joining(" and ", " where ", "")));
  }
}
