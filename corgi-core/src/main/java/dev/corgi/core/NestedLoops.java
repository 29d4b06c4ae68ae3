package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a query's first match without an index, for a limited number of steps. Where matches
 * are plentiful that takes microseconds, while an index takes a pass over the facts. It meets the
 * facts in the order of the search, so which of the two answers is not observable.
 */
final class NestedLoops {
  private final Facts facts;
  private final Deadline deadline;
  private final Map<Var<?>, Integer> slots = new HashMap<>();
  private @Nullable Object[] values = {};
  private long steps;

  /** The first match, or that there is none. */
  record Answer(Optional<Match> first) {}

  /** Unwinds the loops. */
  private static final class GivenUp extends RuntimeException {
    private static final long serialVersionUID = 1;

    GivenUp() {
      super(null, null, false, false);
    }
  }

  /**
   * The facts that pass a variable's filters, found as far as a loop has come. An inner loop would
   * otherwise filter them all again for each fact of the outer one.
   */
  private final class Candidates {
    final List<Object> passed = new ArrayList<>();
    private final Iterator<WorkingMemory.Fact> rest;
    private final Predicate<Object> filter;

    Candidates(Iterator<WorkingMemory.Fact> rest, Predicate<Object> filter) {
      this.rest = rest;
      this.filter = filter;
    }

    /** Tells whether there is a candidate at a place, which is at most one past those found. */
    boolean has(int place) {
      if (place < passed.size()) {
        step();
        return true;
      }
      while (rest.hasNext()) {
        step();
        Object fact = rest.next().object;
        if (filter.test(fact)) {
          return passed.add(fact);
        }
      }
      return false;
    }
  }

  private NestedLoops(Facts facts, long steps, Deadline deadline) {
    this.facts = facts;
    this.steps = steps;
    this.deadline = deadline;
  }

  /** Returns null if the steps or the time did not suffice, or the query has an aggregate. */
  static @Nullable Answer first(Query query, Facts facts, long steps, Deadline deadline) {
    QueryCompiler.Compiled compiled = query.compiled();
    NestedLoops loops = new NestedLoops(facts, steps, deadline);
    try {
      BooleanSupplier outermost = loops.plan(query, Set.of());
      loops.values = new Object[loops.slots.size()];
      return new Answer(
          outermost.getAsBoolean() ? Optional.of(loops.match(compiled)) : Optional.empty());
    } catch (RuntimeException e) {
      // If a constraint has thrown, that is an error only if the search comes to it too.
      return null;
    }
  }

  /** Returns what binds a query's variables to its first match, and tells whether it has one. */
  private BooleanSupplier plan(Query query, Set<Var<?>> outer) {
    query.variables.forEach(variable -> slots.putIfAbsent(variable, slots.size()));
    List<Constraint.Form> open = new ArrayList<>(query.constraints);
    // Filters guard the other constraints, and groups cost the most.
    open.sort(
        Comparator.comparingInt(
            form ->
                form instanceof Constraint.Unary ? 0 : form instanceof Constraint.Group ? 2 : 1));
    List<Candidates> candidates = new ArrayList<>();
    query.variables.forEach(variable -> candidates.add(candidatesOf(variable, open)));
    Set<Var<?>> bound = new HashSet<>(outer);
    List<BooleanSupplier> tests = new ArrayList<>();
    BooleanSupplier before = takeDecided(open, bound);
    for (Var<?> variable : query.variables) {
      bound.add(variable);
      tests.add(takeDecided(open, bound));
    }
    BooleanSupplier inner = () -> true;
    for (int i = tests.size() - 1; i >= 0; i--) {
      inner = loop(slotOf(query.variables.get(i)), candidates.get(i), both(tests.get(i), inner));
    }
    return both(before, inner);
  }

  private BooleanSupplier takeDecided(List<Constraint.Form> open, Set<Var<?>> bound) {
    BooleanSupplier all = () -> true;
    for (Iterator<Constraint.Form> forms = open.iterator(); forms.hasNext(); ) {
      Constraint.Form form = forms.next();
      if (bound.containsAll(Forms.variablesOf(form))) {
        forms.remove();
        all = both(all, testOf(form, bound));
      }
    }
    return all;
  }

  private BooleanSupplier testOf(Constraint.Form form, Set<Var<?>> bound) {
    if (form instanceof Constraint.Group group) {
      BooleanSupplier exists = plan(group.query(), bound);
      return () -> exists.getAsBoolean() != group.negated();
    } else if (form instanceof Constraint.Unary unary) {
      int slot = slotOf(unary.variable());
      return () -> unary.test().test(valueIn(slot));
    } else if (form instanceof Constraint.Comparison comparison) {
      int left = slotOf(comparison.left().variable());
      int right = slotOf(comparison.right().variable());
      return () ->
          PropertyKey.compare(
              comparison.left().property.apply(valueIn(left)),
              comparison.operator(),
              comparison.right().property.apply(valueIn(right)));
    }
    Map<Var<?>, Integer> mentioned = new LinkedHashMap<>();
    Forms.variablesOf(form).forEach(variable -> mentioned.put(variable, slotOf(variable)));
    Predicate<Match> test = Forms.predicate(form);
    return () -> test.test(new Match(mentioned, values.clone()));
  }

  /** Takes a variable's filters out of the open constraints. */
  private Candidates candidatesOf(Var<?> variable, List<Constraint.Form> open) {
    if (variable.type == null) {
      throw new GivenUp();
    }
    Predicate<Object> filter = fact -> true;
    for (Iterator<Constraint.Form> forms = open.iterator(); forms.hasNext(); ) {
      if (forms.next() instanceof Constraint.Unary unary && unary.variable().equals(variable)) {
        forms.remove();
        filter = filter.and(unary.test());
      }
    }
    return new Candidates(facts.of(variable.type).iterator(), filter);
  }

  private BooleanSupplier loop(int slot, Candidates candidates, BooleanSupplier body) {
    return () -> {
      for (int i = 0; candidates.has(i); i++) {
        values[slot] = candidates.passed.get(i);
        if (body.getAsBoolean()) {
          return true;
        }
      }
      return false;
    };
  }

  private void step() {
    if (--steps < 0 || (steps % 16 == 0 && deadline.hasCome())) {
      throw new GivenUp();
    }
  }

  private static BooleanSupplier both(BooleanSupplier first, BooleanSupplier second) {
    return () -> first.getAsBoolean() && second.getAsBoolean();
  }

  private int slotOf(Var<?> variable) {
    return requireNonNull(slots.get(variable));
  }

  private Object valueIn(int slot) {
    return requireNonNull(values[slot]);
  }

  /** Lays the values out as the search does, so that the two matches are equal. */
  private Match match(QueryCompiler.Compiled compiled) {
    @Nullable Object[] placed = new Object[compiled.graph().last().position() + 1];
    compiled
        .positions()
        .forEach((variable, position) -> placed[position] = values[slotOf(variable)]);
    return new Match(compiled.positions(), placed);
  }
}
