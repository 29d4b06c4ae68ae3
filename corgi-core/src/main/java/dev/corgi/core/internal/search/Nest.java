package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The pattern or group inside a step: its search, which sees the present, and its changes. */
final class Nest {
  final Search search;
  private final Frame outer;
  private final int base;

  /** Whether a change may reach the prefix only through other patterns of a group. */
  private final boolean narrows;

  private final List<Probe> probes = new ArrayList<>();
  private @Nullable List<Seeds> seeds;
  private @Nullable Object cause;

  Nest(Step step, Frame outer, Scan.Order order) {
    this.outer = outer;
    base = step.position();
    narrows = step.kind().group() != null && outer.world.graph().steps().contains(step);
    search = Search.inside(step, outer.world, order);
    collect(step, step.kind().group() == null);
  }

  private void collect(Step step, boolean alone) {
    Graph group = step.kind().group();
    if (group != null) {
      group.steps().forEach(inner -> collect(inner, false));
    } else if (step.kind().pattern() != null) {
      Variable variable = outer.world.variable(step);
      List<Term> outward =
          variable.terms().stream()
              .filter(term -> term.position() == Term.PROBED ? alone : term.position() < base)
              .toList();
      probes.add(new Probe(variable, outward, outer.world.environment()));
    }
  }

  void start() {
    seeds = null;
  }

  /** Begins to search for the prefix that the outer frame has bound. */
  void open() {
    search.enter(outer);
  }

  List<Seeds> seeds() {
    if (seeds == null) {
      seeds = new ArrayList<>(0);
      for (Probe probe : probes) {
        Seeds some = new Seeds(probe, outer.time, true, true);
        Map<Variable, Domain> reached =
            narrows && some.entries.size() > 0
                ? outer.world.reach().of(probe.variable, outer.time)
                : Map.of();
        if (reached != null) {
          some.reached = reached;
          seeds.addAll(some.ifAny());
        }
      }
    }
    return seeds;
  }

  /** Tells whether a change of the search's time may reach the bound prefix. */
  boolean isReached() {
    return isReached(false);
  }

  private boolean isReached(boolean confirmed) {
    for (Seeds some : seeds()) {
      Entry seed = isWithin(some.reached) ? some.find(outer, confirmed) : null;
      if (seed != null) {
        cause = some.causeOf(seed);
        return true;
      }
    }
    return false;
  }

  private boolean isWithin(Map<Variable, Domain> reached) {
    for (int position = 0; position < base && !reached.isEmpty(); position++) {
      JoinStage join = outer.stages[position].join();
      Domain some = join == null ? null : reached.get(join.variable);
      if (some != null && !some.contains(outer.then[position])) {
        return false;
      }
    }
    return true;
  }

  boolean fits(Stage.Mode mode, boolean exact) {
    return mode == Stage.Mode.ANY || isReached(exact) == (mode == Stage.Mode.CHANGED);
  }

  /** Returns the cause of the change that made the prefix fit a mode, if one did. */
  @Nullable Object cause(Stage.Mode mode) {
    return mode == Stage.Mode.CHANGED ? cause : null;
  }

  boolean changedSince(long time) {
    for (Probe probe : probes) {
      if (probe.variable.table().changed() > time) {
        return true;
      }
    }
    return false;
  }
}
