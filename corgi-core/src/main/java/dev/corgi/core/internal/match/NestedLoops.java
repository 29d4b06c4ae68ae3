package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Finds a batch the slow and obvious way, to check an iterator. It uses no mapping, pruning, seed
 * or route. Conditions are asked directly when their facts were taken at this very evaluation;
 * older facts may have changed unannounced, so for them the stored keys and outcomes count.
 */
final class NestedLoops {
  private final Memory memory;
  private final Graph graph;
  private final Stage[] stages;
  private final Map<Condition, Condition.Check> checks = new IdentityHashMap<>();
  private final Probe probe = new Probe();
  private final long now;

  NestedLoops(Memory memory, Graph graph, Stage[] stages) {
    this.memory = memory;
    this.graph = graph;
    this.stages = stages;
    now = memory.clock.now();
  }

  void verify(long since, long until) {
    Map<List<Entry>, Integer> balance = new LinkedHashMap<>();
    loop(
        stages,
        0,
        new Entry[stages.length],
        row -> {
          if (isNew(row, since)) {
            balance.merge(identity(row), 1, Integer::sum);
          }
        });
    MatchIterator iterator = new MatchIterator(memory, graph, stages);
    iterator.later.usesShortlists =
        Arrays.stream(stages).noneMatch(stage -> stage.strategy.isLive());
    iterator.start(since, until);
    while (iterator.advance()) {
      balance.merge(identity(iterator.row), -1, Integer::sum);
    }
    balance.forEach(
        (row, count) -> {
          if (count != 0) {
            throw mismatch((count > 0 ? "lacks" : "has an extra") + " match", row);
          }
        });
  }

  private static VerifyException mismatch(String what, List<Entry> row) {
    return new VerifyException(
        "The iterator "
            + what
            + ", compared with nested loops: "
            + row.stream().filter(Objects::nonNull).map(Entry::value).toList());
  }

  private List<Entry> identity(Entry[] row) {
    return Arrays.stream(stages)
        .filter(stage -> stage.step.binds())
        .map(stage -> row[stage.position])
        .toList();
  }

  private boolean isNew(Entry[] row, long since) {
    return Arrays.stream(stages)
        .anyMatch(
            stage ->
                stage instanceof LookupStage
                    ? !stage.holds(row, since, now, true)
                    : row[stage.position].born() > since);
  }

  private void loop(Stage[] path, int position, Entry[] row, Consumer<Entry[]> action) {
    if (position == path.length) {
      action.accept(row);
      return;
    }
    for (Entry entry : candidates(path[position], row)) {
      row[position] = entry;
      loop(path, position + 1, row, action);
    }
  }

  private List<Entry> candidates(Stage stage, Entry[] row) {
    if (stage instanceof CellStage<?> cells) {
      return results(cells, row);
    }
    if (stage instanceof FilterStage) {
      return passesTests(stage, row) ? List.of(Entry.UNIT) : List.of();
    }
    List<Entry> related = related(stage, requireNonNull(stage.link()), row);
    if (stage.step.kind() instanceof Step.Exists exists) {
      return related.isEmpty() == exists.negated() ? List.of(Entry.UNIT) : List.of();
    }
    return related;
  }

  private List<Entry> related(Stage stage, Link link, Entry[] row) {
    List<Entry> related = new ArrayList<>();
    for (Entry entry : link.collection.visibleAt(now)) {
      row[stage.position] = entry;
      if (passesRelations(link, row, stage.position) && passesTests(stage, row)) {
        related.add(entry);
      }
    }
    return related;
  }

  private <C extends Cell> List<Entry> results(CellStage<C> stage, Entry[] row) {
    C cell = stage.visit(row, 0);
    if (stage instanceof GroupStage<?> grouped && cell.computed == now) {
      long[] count = {0};
      loop(
          grouped.inner,
          stage.position,
          Arrays.copyOf(row, grouped.inner.length),
          match -> count[0]++);
      if (!grouped.agreesWith(cell, count[0])) {
        throw mismatch("disagrees on " + stage.step.label(), Arrays.asList(cell.entries));
      }
    }
    List<Entry> results =
        Arrays.stream(cell.outputs, 0, cell.outputCount).filter(e -> e.isVisibleAt(now)).toList();
    if (stage instanceof ThresholdStage threshold
        && !threshold.hasUnseenMoves()
        && related(stage, threshold.relations.link, row).isEmpty() == results.isEmpty()) {
      throw mismatch(
          "disagrees on " + stage.step.label(), Arrays.asList(row).subList(0, stage.position));
    }
    return results;
  }

  private boolean passesRelations(Link link, Entry[] row, int position) {
    for (Link.Term term : link.terms) {
      Link alone = new Link(link.collection, new Link.Term[] {term});
      alone.load(row, probe, memory.scratchKey);
      int verdict = alone.test(probe, row[position].slot());
      Condition exact = term.relation().exact();
      boolean comparesLive = term.relation().rereads() == Relation.Rereads.BOTH;
      boolean asks =
          verdict == Link.UNSURE
              || (comparesLive && row[position].born() == now && isFresh(row, exact));
      if (asks ? !ask(exact, row) : verdict == Link.NO) {
        return false;
      }
    }
    return true;
  }

  private boolean passesTests(Stage stage, Entry[] row) {
    List<Condition> conditions = stage.strategy.conditions();
    for (int i = 0; i < conditions.size(); i++) {
      TruthTable table = stage.tables().isEmpty() ? null : stage.tables().get(i);
      boolean asks =
          table == null || table.left(row).born() == now || row[table.rightPosition].born() == now;
      if (asks ? !ask(conditions.get(i), row) : !requireNonNull(table).holds(row, now)) {
        return false;
      }
    }
    return true;
  }

  private boolean isFresh(Entry[] row, Condition condition) {
    return Arrays.stream(condition.reads()).allMatch(read -> row[read].born() == now);
  }

  private boolean ask(Condition condition, Entry[] row) {
    return checks.computeIfAbsent(condition, c -> c.binder().apply(memory.host)).focusAndTest(row);
  }
}
