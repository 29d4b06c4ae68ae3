package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;

/** Negation or existence of a group. A cell keeps a witness, and looks again when it is gone. */
final class WitnessStage extends GroupStage<WitnessStage.Witnessed> {
  /** A group of several patterns keeps twice the witnesses each time they run out, up to this. */
  private static final int MAX_WITNESSES = 4096;

  private final boolean negated;
  private final boolean onePattern;

  static final class Witnessed extends GroupCell {
    @Nullable Entry result;

    /** Set while the members are all matches of the group, so that none is left when they go. */
    boolean complete;

    int witnesses;
    int quota = 1;

    Witnessed(Entry[] entries) {
      super(entries);
    }
  }

  WitnessStage(Memory memory, Step step, int base, Stage[] path, Step.Exists exists) {
    super(memory, step, base, path);
    negated = exists.negated();
    onePattern = group.steps().size() == 1;
  }

  @Override
  Witnessed create(Entry[] facts) {
    return new Witnessed(facts);
  }

  @Override
  void compute(Witnessed cell, boolean news) {
    forget(cell);
    cell.cause = null;
    searchAgain(cell, 1);
    publish(cell, news);
  }

  @Override
  boolean waits(Witnessed cell) {
    return cell.complete;
  }

  @Override
  void lose(Witnessed cell, GroupCell.Member member, @Nullable Object cause) {
    // Whether another witness exists is settled once all changes are in.
    cell.cause = cause;
    cell.witnesses--;
  }

  @Override
  void gain(Witnessed cell, MatchIterator matches) {
    int before = cell.witnesses;
    try {
      take(cell, matches, onePattern ? 1 : cell.quota + 1);
    } finally {
      if (cell.witnesses > before) {
        touch(cell);
      }
    }
  }

  @Override
  void settle(Witnessed cell) {
    if (cell.witnesses == 0 && !cell.complete) {
      cell.quota = onePattern ? 1 : Math.min(2 * cell.quota, MAX_WITNESSES);
      searchAgain(cell, cell.quota);
    }
    publish(cell, true);
  }

  @Override
  boolean agrees(Witnessed cell, long matches) {
    return (cell.witnesses > 0) == (matches > 0);
  }

  @Override
  @Nullable Object cause(Entry[] row) {
    // The result outlives its first witness.
    GroupCell.Member witness = onePattern && !negated ? cellOf(row).firstMember : null;
    return (witness != null ? witness.entries : row)[position].cause();
  }

  private void searchAgain(Witnessed cell, int wanted) {
    cell.witnesses = 0;
    take(cell, search(cell, true), wanted);
  }

  /** Takes matches until a cell has a number of witnesses. */
  private void take(Witnessed cell, MatchIterator matches, int wanted) {
    while (cell.witnesses < wanted && nextMatch(matches)) {
      cell.witnesses++;
      cell.cause = matches.row[position].cause();
      remember(cell, matches.row);
    }
    cell.complete = cell.witnesses < wanted;
  }

  private void publish(Witnessed cell, boolean news) {
    Entry result = cell.result;
    if ((cell.witnesses > 0) == negated) {
      if (result != null) {
        removeResult(result);
      }
      cell.result = null;
    } else if (result == null || result.latest() == null) {
      cell.result = addResult(cell, step, onePattern ? cell.cause : null, news);
    }
    cell.cause = null;
    updateWaiting(cell);
  }
}
