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
    boolean found;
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
    take(cell, search(cell, true), 1);
    publish(cell, news);
  }

  @Override
  boolean waits(Witnessed cell) {
    return !cell.found;
  }

  @Override
  void lose(Witnessed cell, GroupCell.Member member, @Nullable Object cause) {
    // Whether another witness exists is settled once all changes are in.
    cell.cause = cause;
  }

  @Override
  void gain(Witnessed cell, MatchIterator matches) {
    take(cell, matches, 1);
    if (cell.found) {
      touch(cell);
    }
  }

  @Override
  void settle(Witnessed cell) {
    if (cell.firstMember == null) {
      cell.quota = onePattern ? 1 : Math.min(2 * cell.quota, MAX_WITNESSES);
      take(cell, search(cell, true), cell.quota);
    }
    publish(cell, true);
  }

  @Override
  boolean agrees(Witnessed cell, long matches) {
    return cell.found == (matches > 0);
  }

  @Override
  @Nullable Object cause(Entry[] row) {
    // The result outlives its first witness.
    GroupCell.Member witness = onePattern && !negated ? cellOf(row).firstMember : null;
    return (witness != null ? witness.entries : row)[position].cause();
  }

  private void take(Witnessed cell, MatchIterator matches, int quota) {
    cell.found = false;
    for (int i = 0; i < quota && matches.advance(); i++) {
      cell.found = true;
      cell.cause = matches.row[position].cause();
      remember(cell, matches.row);
    }
  }

  private void publish(Witnessed cell, boolean news) {
    Entry result = cell.result;
    if (cell.found == negated) {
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
