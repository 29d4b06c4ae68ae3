package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.store.BitRow;
import dev.corgi.core.internal.store.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Narrows the collections of a relation graph to the entries that have a partner under every
 * relation. It runs in both directions until nothing changes, which leaves an acyclic graph with no
 * dead ends. Each relation costs O(n log n), or O(n²/64) as a truth table.
 */
final class ForwardPass {
  private final Memory memory;
  private final Stage[] stages;
  private final int base;
  private final int last;
  private final List<Edge> edges = new ArrayList<>();
  private final List<Stage> filters = new ArrayList<>();
  private final List<TruthTable> unaryTables = new ArrayList<>();

  private final Entry[] row;
  private final Probe probe = new Probe();
  private String emptiedBy = "";

  /** The keyed relations between two variables, or one truth table between them. */
  private record Edge(int left, int right, @Nullable TruthTable table) {}

  ForwardPass(Memory memory, Stage[] stages, int base, int last) {
    this.memory = memory;
    this.stages = stages;
    this.base = base;
    this.last = last;
    row = new Entry[stages.length];
    for (int position = base; position <= last; position++) {
      Stage stage = stages[position];
      int[] reads = stage.strategy.reads();
      for (int read : reads) {
        if (stage.linkFrom(read) != null) {
          edges.add(new Edge(read, position, null));
        }
      }
      for (TruthTable table : stage.tables()) {
        if (table.leftPosition < 0) {
          unaryTables.add(table);
        } else {
          edges.add(new Edge(table.leftPosition, table.rightPosition, table));
        }
      }
      if (stage.strategy.filtersOneVariable()) {
        filters.add(stage);
      }
    }
  }

  /** Estimates a run in the units in which an iterator counts its dead ends. */
  long cost() {
    long cost = 0;
    for (int position = base; position <= last; position++) {
      cost += stages[position] instanceof JoinStage join ? join.collection.size() : 0;
    }
    for (Edge edge : edges) {
      long left = size(edge.left);
      long right = size(edge.right);
      cost += 2 * (left + right) + (edge.table == null ? 0 : left * right / 256);
    }
    return cost;
  }

  /** Names the condition that left a variable without candidates in the last run. */
  String emptiedBy() {
    return emptiedBy;
  }

  /** Returns every variable's entries at a time, by position. */
  Domain[] all(long time) {
    Domain[] domains = new Domain[stages.length];
    for (int position = base; position <= last; position++) {
      if (stages[position] instanceof JoinStage join) {
        domains[position] = new Domain(join.collection.visibleAt(time), join.collection.slots());
      }
    }
    return domains;
  }

  /** Narrows domains in place. Returns false if there can be no match. */
  boolean narrow(Domain[] domains, long time) {
    for (int position = base; position <= last; position++) {
      if (domains[position] != null && domains[position].size() == 0) {
        return fail("no fact matches " + stages[position].step.label());
      }
    }
    if (!applyFilters(domains, time)) {
      return false;
    }
    Domain[][] seen = new Domain[edges.size()][];
    // A sweep settles at least one more level of a tree. Cycles could go on far longer for little.
    boolean changed = true;
    for (int sweep = 0; changed && sweep <= edges.size() + 1; sweep++) {
      changed = false;
      for (int i = 0; i < edges.size(); i++) {
        int index = sweep % 2 == 0 ? edges.size() - 1 - i : i;
        Edge edge = edges.get(index);
        Domain[] before = seen[index];
        if (before == null || before[0] != domains[edge.left] || before[1] != domains[edge.right]) {
          revise(edge, domains, time);
          if (domains[edge.left].size() == 0 || domains[edge.right].size() == 0) {
            return fail(describe(edge));
          }
          seen[index] = new Domain[] {domains[edge.left], domains[edge.right]};
          changed = true;
        }
      }
    }
    for (AllDifferent clique : AllDifferent.find(stages, base, last, domains)) {
      if (!clique.isPossible(domains)) {
        return fail(clique.describe(stages));
      }
    }
    return true;
  }

  private boolean applyFilters(Domain[] domains, long time) {
    for (TruthTable table : unaryTables) {
      BitRow passed = table.row(Entry.UNIT, time);
      domains[table.rightPosition] = domains[table.rightPosition].keep(passed::contains);
      if (domains[table.rightPosition].size() == 0) {
        return fail(table.text);
      }
    }
    for (Stage filter : filters) {
      boolean any;
      if (filter.strategy.reads().length == 0) {
        any = filter.mayAdmit(row, time);
      } else {
        int read = filter.strategy.reads()[0];
        domains[read] = domains[read].keep(entry -> filter.mayAdmit(with(read, entry), time));
        any = domains[read].size() > 0;
      }
      if (!any) {
        return fail(filter.step.label());
      }
    }
    return true;
  }

  private void revise(Edge edge, Domain[] domains, long time) {
    TruthTable table = edge.table;
    if (table == null) {
      Stage right = stages[edge.right];
      reviseKeyed(requireNonNull(right.linkFrom(edge.left)), domains, edge.left, edge.right);
      reviseKeyed(requireNonNull(right.linkTo(edge.left)), domains, edge.right, edge.left);
      return;
    }
    long[] partners = domains[edge.right].slots;
    long[] marks = new long[partners.length];
    domains[edge.left] =
        domains[edge.left].keep(e -> table.row(e, time).markPartnersIn(partners, marks));
    domains[edge.right] = domains[edge.right].keep(e -> Domain.isSet(marks, e.slot()));
  }

  private void reviseKeyed(Link link, Domain[] domains, int own, int other) {
    Domain partners = domains[other];
    boolean few = partners.size() <= Link.SCAN || domains[own].size() <= Link.SCAN;
    Link restricted = link.restrictedTo(partners, !few);
    domains[own] =
        domains[own].keep(
            entry -> {
              restricted.load(with(own, entry), probe, memory.scratchKey);
              return restricted.anyOf(partners, probe, memory.scratch);
            });
  }

  private Entry[] with(int position, Entry entry) {
    row[position] = entry;
    return row;
  }

  private String describe(Edge edge) {
    if (edge.table != null) {
      return edge.table.text;
    }
    return Arrays.stream(requireNonNull(stages[edge.right].linkFrom(edge.left)).terms)
        .map(term -> term.relation().exact().text())
        .collect(Collectors.joining(", "));
  }

  private int size(int position) {
    return requireNonNull(stages[position].members()).size();
  }

  private boolean fail(String condition) {
    emptiedBy = condition;
    return false;
  }
}
