package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pattern or group inside a step: its search, which sees the present, and its changes. */
final class Nest {
  final MatchIterator search;
  private final Frame outer;
  private final int base;

  private final List<Probe> probes = new ArrayList<>();
  private @Nullable List<Delta> delta;

  Nest(Step step, Frame outer, Scan.Order order) {
    this.outer = outer;
    base = step.position();

    search = MatchIterator.inside(step, outer.graph, order);
    collect(step, step.kind().group() == null);
  }

  private void collect(Step step, boolean alone) {
    RulePlan group = step.kind().group();
    if (group != null) {
      group.steps().forEach(inner -> collect(inner, false));
    } else if (step.pattern() != null) {
      Variable variable = outer.graph.variable(step);
      List<Term> outward =
          variable.terms().stream()
              .filter(term -> term.position() == Term.PROBED ? alone : term.position() < base)
              .toList();
      probes.add(new Probe(variable, outward, outer.graph.environment()));
    }
  }

  void start() {
    delta = null;
  }

  /** Begins to search for the prefix that the outer frame has bound. */
  void open() {
    search.enter(outer);
  }

  /** Tells whether a change of the search's time may reach the bound prefix. */
  boolean isReached() {
    return isReached(false);
  }

  boolean fits(Stage.Mode mode, boolean exact) {
    return mode == Stage.Mode.ANY || isReached(exact) == (mode == Stage.Mode.CHANGED);
  }

  boolean changedSince(long time) {
    for (Probe probe : probes) {
      if (probe.variable.table().changed() > time) {
        return true;
      }
    }
    return false;
  }

  List<Delta> delta() {
    if (delta == null) {
      delta = new ArrayList<>(0);
      for (Probe probe : probes) {
        delta.addAll(new Delta(probe, outer, true, true).ifAny());
      }
    }
    return delta;
  }

  private boolean isReached(boolean confirmed) {
    for (Delta some : delta()) {
      if (some.reach(outer, confirmed)) {
        return true;
      }
    }
    return false;
  }
}
