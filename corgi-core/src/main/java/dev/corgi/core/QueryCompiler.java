package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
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
  record Compiled(RulePlan graph, Map<Var<?>, Integer> positions) {}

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
          (host, intake) -> {
            intake.insert("start", null);
            return () -> {};
          };
      root = new Step(null, "start", new Step.Join(new Pattern(once, List.of(), Lookup.NONE)));
    }
    return new QueryCompiler(Map.of(), root).chain(query, 0);
  }

  private Compiled chain(Query query, int base) {
    List<Constraint.Form> open = new ArrayList<>(query.constraints);
    if (query.variables.isEmpty()) {
      appendTests(takeDecided(open));
    }
    for (Var<?> variable : query.variables) {
      Map<Var<?>, Integer> before = new LinkedHashMap<>(positions);
      if (positions.put(variable, nextPosition()) != null) {
        throw new IllegalArgumentException(
            "Variable "
                + variable
                + " is listed in a group and in the query around it. List it once.");
      }
      List<Constraint.Form> rest = takeDecided(open);
      append(
          variable.name,
          variable.type != null ? join(variable, rest) : aggregate(variable, before));
      appendTests(rest);
    }
    if (!open.isEmpty()) {
      Set<Var<?>> unknown = Forms.variablesOf(open.get(0));
      unknown.removeAll(positions.keySet());
      throw new IllegalArgumentException(
          "A constraint of "
              + query
              + " mentions "
              + unknown
              + ". List that in the query, before any aggregate that reads it.");
    }
    return new Compiled(new RulePlan(requireNonNull(last), base), positions);
  }

  private List<Constraint.Form> takeDecided(List<Constraint.Form> open) {
    List<Constraint.Form> decided = new ArrayList<>(open);
    decided.removeIf(form -> !positions.keySet().containsAll(Forms.variablesOf(form)));
    open.removeAll(decided);
    return decided;
  }

  private void appendTests(List<Constraint.Form> forms) {
    for (Constraint.Form form : forms) {
      if (form instanceof Constraint.Group group) {
        append(
            (group.negated() ? "not " : "exists ") + group.query().variables,
            exists(nest(group.query(), positions).graph, group.negated()));
      } else {
        append("test", new Step.Filter(condition(form, null)));
      }
    }
  }

  private static Step.Kind exists(RulePlan group, boolean negated) {
    Pattern only = onlyPattern(group);
    return only != null
        ? new Step.Exists(only, negated, false)
        : new Step.GroupExists(group, negated);
  }

  private static @Nullable Pattern onlyPattern(RulePlan group) {
    return group.steps().size() == 1 && group.last().kind().joins() ? group.last().pattern() : null;
  }

  /** Builds the step of a fact variable from those constraints that it can take from a list. */
  private Step.Join join(Var<?> variable, List<Constraint.Form> forms) {
    Predicate<Object> filter = requireNonNull(variable.type)::isInstance;
    Predicate<Object> guarded = fact -> true;
    List<Condition> conditions = new ArrayList<>();
    for (Iterator<Constraint.Form> remaining = forms.iterator(); remaining.hasNext(); ) {
      Constraint.Form form = remaining.next();
      Set<Var<?>> mentioned = Forms.variablesOf(form);
      if (form instanceof Constraint.Group || !mentioned.contains(variable)) {
        continue;
      }
      remaining.remove();
      if (form instanceof Constraint.Unary unary) {
        filter = filter.and(unary.test());
      } else if (mentioned.size() == 1) {
        Predicate<Match> test = Forms.predicate(form);
        Map<Var<?>, Integer> alone = Map.of(variable, 0);
        guarded = guarded.and(fact -> test.test(new Match(alone, new Object[] {fact})));
      } else if (form instanceof Constraint.Comparison comparison) {
        conditions.add(condition(form, relation(variable, comparison)));
      } else {
        conditions.add(condition(form, null));
      }
    }
    return new Step.Join(
        new Pattern(new FilteredFacts(filter.and(guarded)), conditions, Lookup.NONE));
  }

  private Relation relation(Var<?> variable, Constraint.Comparison comparison) {
    boolean ownIsLeft = comparison.left().variable() == variable;
    boolean ordered = comparison.operator().isOrder();
    return new Relation(
        key(ownIsLeft ? comparison.left() : comparison.right(), ordered),
        ownIsLeft ? comparison.operator() : comparison.operator().mirrored(),
        key(ownIsLeft ? comparison.right() : comparison.left(), ordered),
        false);
  }

  private Key key(Attribute<?> attribute, boolean ordered) {
    return new PropertyKey(
        requireNonNull(positions.get(attribute.variable())), attribute.property, ordered);
  }

  private Step.Aggregate aggregate(Var<?> variable, Map<Var<?>, Integer> outer) {
    Compiled group = nest(requireNonNull(variable.group), outer);
    Supplier<Fold> folds =
        () -> new CollectorFold<>(requireNonNull(variable.collector), group.positions);
    Pattern only = onlyPattern(group.graph);
    return new Step.Aggregate(
        only, only == null ? group.graph : null, true, true, false, host -> folds);
  }

  private Compiled nest(Query group, Map<Var<?>, Integer> outer) {
    return new QueryCompiler(outer, last).chain(group, nextPosition());
  }

  private Condition condition(Constraint.Form form, @Nullable Relation relation) {
    Map<Var<?>, Integer> mentioned = new LinkedHashMap<>(positions);
    mentioned.keySet().retainAll(Forms.variablesOf(form));
    int[] reads =
        mentioned.values().stream()
            .mapToInt(Integer::intValue)
            .filter(p -> p < nextPosition())
            .toArray();
    Predicate<Match> test = Forms.predicate(form);
    Condition.Check check =
        (prefix, fact) ->
            test.test(
                new Match(
                    mentioned,
                    fact == prefix
                        ? prefix
                        : new Row(prefix, fact.position(), fact.value(), null)));
    return new Condition("test of " + mentioned.keySet(), reads, host -> check, relation);
  }

  private void append(String label, Step.Kind kind) {
    last = new Step(last, label, kind);
  }

  private int nextPosition() {
    return last == null ? 0 : last.position() + 1;
  }
}
