package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A fold over the matches of a group, kept up to date match by match where the fold can. */
final class AggregateStage extends GroupStage<AggregateStage.Folding> {
  private final Supplier<Fold> folds;
  private final Publisher publisher = new Publisher();

  static final class Folding extends GroupCell {
    @Nullable Fold fold;

    /** Set when the fold could not take a match out, so that it must start again. */
    boolean restarts;

    Folding(Entry[] entries) {
      super(entries);
    }

    Fold fold() {
      return requireNonNull(fold);
    }
  }

  AggregateStage(Memory memory, Step step, int base, Stage[] path, Step.Aggregate aggregate) {
    super(memory, step, base, path);
    folds = aggregate.binder().apply(memory.host);
  }

  @Override
  Folding create(Entry[] facts) {
    return new Folding(facts);
  }

  @Override
  void compute(Folding cell, boolean news) {
    forget(cell);
    if (cell.fold == null || cell.broken) {
      cell.fold = folds.get();
    }
    cell.restarts = false;
    cell.fold().restart(cell.entries);
    for (MatchIterator matches = search(cell, false); matches.advance(); ) {
      add(cell, matches.row);
    }
    publisher.publish(cell, news);
    updateWaiting(cell);
  }

  @Override
  boolean waits(Folding cell) {
    return true;
  }

  @Override
  void lose(Folding cell, GroupCell.Member member) {
    cell.restarts = cell.restarts || !cell.fold().remove(member.entries, member.receipt);
  }

  @Override
  void gain(Folding cell, MatchIterator matches) {
    while (matches.advance()) {
      touch(cell);
      add(cell, matches.row);
    }
  }

  private void add(Folding cell, Entry[] row) {
    GroupCell.Member member = remember(cell, row);
    Object receipt = cell.restarts ? null : cell.fold().add(row);
    if (member != null) {
      member.receipt = receipt;
    }
  }

  @Override
  void settle(Folding cell) {
    if (cell.restarts) {
      cell.restarts = false;
      cell.fold().restart(cell.entries);
      for (GroupCell.Member member = cell.firstMember; member != null; member = member.nextInCell) {
        member.receipt = cell.fold().add(member.entries);
      }
    }
    publisher.publish(cell, true);
  }

  @Override
  boolean agrees(Folding cell, long matches) {
    long count = 0;
    for (GroupCell.Member member = cell.firstMember; member != null; member = member.nextInCell) {
      count++;
    }
    return count == matches || !step.contains(Step.Join.class);
  }

  /** Turns what a fold reports into entries. */
  private final class Publisher implements Fold.Results {
    private @Nullable Folding cell;
    private boolean news;

    void publish(Folding folding, boolean asNews) {
      cell = folding;
      news = asNews;
      folding.fold().publish(this);
      cell = null;
    }

    @Override
    public Entry add(Object value, @Nullable Object cause) {
      return addResult(requireNonNull(cell), value, cause, news);
    }

    @Override
    public void update(Entry result, @Nullable Object cause) {
      if (news) {
        updateResult(requireNonNull(cell), result, cause);
      } else {
        requireNonNull(result.latest()).setCause(cause);
      }
    }

    @Override
    public void remove(Entry result) {
      removeResult(result);
    }
  }
}
