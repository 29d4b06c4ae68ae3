package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The arbitrary predicates of a step. Those over one or two facts are answered from truth tables,
 * filled when a batch is taken; the others are asked during iteration.
 *
 * <p>Tables are filled by rehearsing the new matches up to this step, which tests only pairs that
 * the other conditions left. When that repeats pairs so often that testing all would be cheaper,
 * all are tested. So the cost is within twice the lesser of the two.
 */
final class Tests {
  final List<TruthTable> tables;
  private final Stage stage;
  private final Condition.Check[] checks;
  private Entry @Nullable [] focused;

  Tests(Stage stage) {
    this.stage = stage;
    List<Condition> conditions = stage.strategy.conditions();
    List<int[]> positions = stage.strategy.tables();
    checks = new Condition.Check[conditions.size()];
    tables = new ArrayList<>(positions.size());
    for (int i = 0; i < checks.length; i++) {
      checks[i] = conditions.get(i).binder().apply(stage.memory.host);
      if (!positions.isEmpty()) {
        tables.add(new TruthTable(stage, conditions.get(i).text(), checks[i], positions.get(i)));
      }
    }
  }

  void focus(Entry[] row) {
    if (tables.isEmpty()) {
      focused = row;
      for (Condition.Check check : checks) {
        check.focus(row);
      }
    }
  }

  /** Focuses again if another row has been tested since this one was. */
  void refocus(Entry[] row) {
    if (focused != row) {
      focus(row);
    }
  }

  boolean pass(Entry[] row, long time) {
    for (int i = 0; i < checks.length; i++) {
      if (!(tables.isEmpty() ? checks[i].test(row) : tables.get(i).holds(row, time))) {
        return false;
      }
    }
    return true;
  }

  boolean hasFailures() {
    for (int i = 0; i < tables.size(); i++) {
      if (tables.get(i).hasFailures()) {
        return true;
      }
    }
    return false;
  }

  /** Tells whether being among the partners that {@link #viewPartners} shows is passing. */
  boolean isOneSoundTable() {
    return tables.size() == 1 && !hasFailures();
  }

  /** Shows the partners of the bound fact, if a table holds them as a list. */
  boolean viewPartners(MatchIterator iterator, Slice out) {
    return !tables.isEmpty() && tables.get(0).row(iterator.row, iterator.until).view(out);
  }

  void catchUp(boolean prefixChanged, boolean ownChanged) {
    if (tables.isEmpty()) {
      return;
    }
    try {
      if (prefixChanged && !rehearsePrefix()) {
        tables.forEach(table -> table.fill(-1));
      } else if (ownChanged && !rehearseOwnChanges()) {
        tables.forEach(table -> table.fill(stage.advanced));
      }
    } finally {
      tables.forEach(TruthTable::endFill);
    }
  }

  /** Tests the pairs of each new prefix. Returns false if testing all pairs would be cheaper. */
  private boolean rehearsePrefix() {
    MatchIterator prefixes = stage.rehearse(stage.position - 1);
    Entry[] row = prefixes.row;
    TruthTable first = tables.get(0);
    long allowance = pairs(-1);
    if (!(stage instanceof JoinStage join)) {
      while (allowance-- >= 0) {
        if (!prefixes.advance()) {
          return true;
        }
        record(row);
      }
      return false;
    }
    // If nothing else narrows the partners, a row that was filled once is complete.
    boolean wholeRows = tables.size() == 1 && stage.strategy.reads().length <= 1;
    Set<Entry> filled = wholeRows && stage.position > 1 ? new HashSet<>() : null;
    int repeats = first.leftSize();
    Frame candidates = new Frame();
    while (prefixes.advance()) {
      if (filled != null && !filled.add(first.left(row))) {
        if (--repeats < 0) {
          for (Entry left : first.lefts()) {
            if (filled.add(left)) {
              first.fillRow(left, -1);
            }
          }
          return true;
        }
      } else if (wholeRows) {
        first.fillRow(first.left(row), -1);
      } else {
        allowance -= 1 + recordCandidates(join, row, candidates);
        if (allowance < 0) {
          return false;
        }
      }
    }
    return true;
  }

  private int recordCandidates(JoinStage join, Entry[] row, Frame candidates) {
    stage.memory.checkInterrupt();
    Link link = join.relations.link;
    link.candidates(row, candidates, stage.memory, -1, Entry.NEVER);
    for (int i = candidates.from; i < candidates.to; i++) {
      Entry candidate = candidates.items[i];
      if (candidate.died() == Entry.NEVER
          && link.test(candidates.own, candidate.slot()) != Link.NO) {
        row[stage.position] = candidate;
        record(row);
      }
    }
    return candidates.size();
  }

  /** Tests new facts against old prefixes. Returns false if testing all would be cheaper. */
  private boolean rehearseOwnChanges() {
    MatchIterator pairs = stage.rehearse(stage.position);
    for (long allowance = pairs(stage.advanced); allowance >= 0; allowance--) {
      if (!pairs.advance()) {
        return true;
      }
      record(pairs.row);
    }
    return false;
  }

  private void record(Entry[] row) {
    for (int i = 0; i < checks.length; i++) {
      checks[i].focus(row);
      if (!tables.get(i).record(row)) {
        return;
      }
    }
  }

  private long pairs(long rightsAfter) {
    long pairs = 0;
    for (TruthTable table : tables) {
      pairs += (long) table.leftSize() * table.rights(rightsAfter).size();
    }
    return pairs;
  }
}
