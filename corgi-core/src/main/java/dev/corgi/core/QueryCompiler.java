package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns a query into a graph, placing each constraint at the first variable where it is decided.
 */
final class QueryCompiler {
  record Compiled(Graph graph, Map<Var<?>, Integer> positions) {}

  private final Map<Var<?>, Integer> positions;
  private @Nullable Step last;

  private QueryCompiler(Map<Var<?>, Integer> outer, @Nullable Step parent) {
    positions = new LinkedHashMap<>(outer);
    last = parent;
  }

  static Compiled compile(Query query) {
    Step root = null;
    if (query.variables.get(0).type == null) {
      Source once =
          (host, collection) ->
              () -> {
                if (collection.size() == 0) {
                  collection.insert("start", null);
                }
              };
      root = new Step(null, "start", new Step.Join(once, List.of(), List.of()));
    }
    return new QueryCompiler(Map.of(), root).chain(query, 0);
  }

  private Compiled chain(Query query, int base) {
    List<Constraint.Form> open = new ArrayList<>(query.constraints);
    for (Var<?> variable : query.variables) {
      Map<Var<?>, Integer> before = new LinkedHashMap<>(positions);
      if (positions.put(variable, nextPosition()) != null) {
        throw new IllegalArgumentException(
            "Variable "
                + variable
                + " is listed in a group and in the query around it. List it once.");
      }
      List<Constraint.Form> decided =
          open.stream().filter(form -> positions.keySet().containsAll(variablesOf(form))).toList();
      open.removeAll(decided);
      List<Constraint.Form> rest = new ArrayList<>(decided);
      append(
          variable.name,
          variable.type != null ? join(variable, rest) : aggregate(variable, before));
      for (Constraint.Form form : rest) {
        if (form instanceof Constraint.Group group) {
          append(
              (group.negated() ? "not " : "exists ") + group.query().variables,
              new Step.Exists(nest(group.query(), positions).graph, group.negated()));
        } else {
          append("test", new Step.Filter(condition(form)));
        }
      }
    }
    if (!open.isEmpty()) {
      Set<Var<?>> unknown = variablesOf(open.get(0));
      unknown.removeAll(positions.keySet());
      throw new IllegalArgumentException(
          "A constraint of "
              + query
              + " mentions "
              + unknown
              + ". List that in the query, before any aggregate that reads it.");
    }
    return new Compiled(new Graph(requireNonNull(last), base), positions);
  }

  /** Builds the step of a fact variable from those constraints that it can take from a list. */
  private Step.Join join(Var<?> variable, List<Constraint.Form> forms) {
    Predicate<Object> filter = requireNonNull(variable.type)::isInstance;
    List<Relation> relations = new ArrayList<>();
    List<Condition> conditions = new ArrayList<>();
    for (Iterator<Constraint.Form> remaining = forms.iterator(); remaining.hasNext(); ) {
      Constraint.Form form = remaining.next();
      Set<Var<?>> mentioned = variablesOf(form);
      if (form instanceof Constraint.Group || !mentioned.contains(variable)) {
        continue;
      }
      remaining.remove();
      if (form instanceof Constraint.Unary unary) {
        filter = filter.and(unary.test());
      } else if (form instanceof Constraint.Comparison comparison && mentioned.size() == 2) {
        relations.add(relation(variable, comparison));
      } else {
        conditions.add(condition(form));
      }
    }
    return new Step.Join(new FilteredFacts(filter), relations, conditions);
  }

  private Relation relation(Var<?> variable, Constraint.Comparison comparison) {
    boolean ownIsLeft = comparison.left().variable == variable;
    boolean ordered = comparison.operator().isOrder();
    return new Relation(
        new PropertyKey((ownIsLeft ? comparison.left() : comparison.right()).property, ordered),
        ownIsLeft ? comparison.operator() : comparison.operator().mirrored(),
        new PropertyKey((ownIsLeft ? comparison.right() : comparison.left()).property, ordered),
        condition(comparison),
        !ordered,
        Relation.Rereads.NONE);
  }

  private Step.Aggregate aggregate(Var<?> variable, Map<Var<?>, Integer> outer) {
    Compiled group = nest(requireNonNull(variable.group), outer);
    Supplier<Fold> folds =
        () -> new CollectorFold<>(requireNonNull(variable.collector), group.positions);
    return new Step.Aggregate(group.graph, new int[0], host -> folds);
  }

  private Compiled nest(Query group, Map<Var<?>, Integer> outer) {
    return new QueryCompiler(outer, last).chain(group, nextPosition());
  }

  private Condition condition(Constraint.Form form) {
    Map<Var<?>, Integer> mentioned = new LinkedHashMap<>(positions);
    mentioned.keySet().retainAll(variablesOf(form));
    int[] reads =
        mentioned.values().stream()
            .mapToInt(Integer::intValue)
            .filter(p -> p < nextPosition())
            .toArray();
    Predicate<Match> test = predicate(form);
    Condition.Check check = row -> test.test(new Match(mentioned, row));
    return new Condition("test of " + mentioned.keySet(), reads, host -> check);
  }

  private static Predicate<Match> predicate(Constraint.Form form) {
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
    return attribute.property.apply(match.get(attribute.variable));
  }

  /** Returns the variables that a constraint needs from around it. */
  private static Set<Var<?>> variablesOf(Constraint.Form form) {
    Set<Var<?>> variables = new LinkedHashSet<>();
    if (form instanceof Constraint.Unary unary) {
      variables.add(unary.variable());
    } else if (form instanceof Constraint.Comparison comparison) {
      variables.add(comparison.left().variable);
      variables.add(comparison.right().variable);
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

  private void append(String label, Step.Kind kind) {
    last = new Step(last, label, kind);
  }

  private int nextPosition() {
    return last == null ? 0 : last.position() + 1;
  }
}
