package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A fold over the matches of a group, kept up to date match by match where the fold can.
 *
 * <p>A result has the cause that a network would give it which folds once per prefix: that of the
 * last match added, or none if the last change added nothing.
 */
class AggregateStage extends GroupStage<AggregateStage.Folding> {
  private final Supplier<Fold> folds;
  private final Publisher publisher = new Publisher();

  /**
   * A network hands an update through a final {@code not} without its cause. So this has the causes
   * of the matches that have just left, by their facts, in case they come back. Null for any other
   * group.
   */
  private @Nullable Map<List<Entry>, @Nullable Object> formerCauses;

  static class Folding extends GroupCell {
    @Nullable Fold fold;

    /** Set when the fold could not take a match out, so that it must start again. */
    boolean restarts;

    /** The cause of the last of all matches. */
    @Nullable Object lastCause;

    long changedAt;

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
    formerCauses = group.followsHost() && group.last().negatesOne() ? new HashMap<>() : null;
  }

  @Override
  Folding create(Entry[] facts) {
    return new Folding(facts);
  }

  @Override
  final void compute(Folding cell, boolean news) {
    if (cell.fold == null || cell.broken) {
      cell.fold = folds.get();
    }
    cell.restarts = false;
    cell.fold().restart(cell.entries);
    fill(cell);
    publisher.publish(cell, news);
    updateWaiting(cell);
  }

  /** Replaces a cell's matches by those that it has now, adds them, and sets its cause. */
  void fill(Folding cell) {
    for (GroupCell.Member member = cell.firstMember; member != null; member = member.nextInCell) {
      noteFormer(member);
    }
    forget(cell);
    cell.cause = null;
    for (MatchIterator matches = search(cell, false); matches.advance(); ) {
      add(cell, matches.row);
    }
  }

  /** Keeps a match with what the fold needs to take it out again. */
  void keep(Folding cell, Entry[] row, @Nullable Object receipt) {
    GroupCell.Member member = remember(cell, row);
    if (member != null) {
      member.receipt = receipt;
      member.cause = cell.cause;
    }
  }

  /** Adds the kept matches to a fold that has restarted. */
  void refold(Folding cell) {
    for (GroupCell.Member member = cell.firstMember; member != null; member = member.nextInCell) {
      member.receipt = cell.fold().add(member.entries);
    }
  }

  @Nullable Object causeOfLast(Folding cell) {
    return cell.lastMember == null ? null : cell.lastMember.cause;
  }

  @Override
  final boolean waits(Folding cell) {
    return true;
  }

  @Override
  final void lose(Folding cell, GroupCell.Member member, @Nullable Object cause) {
    noteFormer(member);
    takeOut(cell, member.entries, member.receipt);
  }

  private void noteFormer(GroupCell.Member member) {
    if (formerCauses != null) {
      formerCauses.put(factsOf(member.entries), member.cause);
    }
  }

  private List<Entry> factsOf(Entry[] row) {
    return IntStream.range(0, row.length)
        .filter(i -> row[i] != null && inner[i].step.binds())
        .mapToObj(i -> row[i].origin())
        .toList();
  }

  final void takeOut(Folding cell, Entry[] row, @Nullable Object receipt) {
    cell.restarts = cell.restarts || !cell.fold().remove(row, receipt);
  }

  @Override
  final void gain(Folding cell, MatchIterator matches) {
    while (nextMatch(matches)) {
      touch(cell);
      add(cell, matches.row);
    }
  }

  private void add(Folding cell, Entry[] row) {
    cell.cause = cell.fold().causeOf(row);
    if (formerCauses != null && !formerCauses.isEmpty()) {
      cell.cause = formerCauses.getOrDefault(factsOf(row), cell.cause);
    }
    keep(cell, row, cell.restarts ? null : cell.fold().add(row));
  }

  @Override
  final void settle(Folding cell) {
    if (cell.restarts) {
      cell.restarts = false;
      cell.fold().restart(cell.entries);
      refold(cell);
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

  @Override
  final @Nullable Object cause(Entry[] row) {
    Folding cell = cellOf(row);
    long updated = 0;
    long inserted = 0;
    for (int i = base; i < position; i++) {
      updated = Math.max(updated, path[i].stamp(row[i]));
      inserted = Math.max(inserted, path[i].firstStamp(row[i]));
    }
    int order = Long.compare(batchOf(updated), batchOf(cell.changedAt));
    if (order >= 0 && batchOf(inserted) == batchOf(updated)) {
      return cell.lastCause;
    }
    return order <= 0 ? row[position].cause() : null;
  }

  /** Turns what a fold reports into entries. */
  private final class Publisher implements Fold.Results {
    private @Nullable Folding cell;
    private boolean news;

    void publish(Folding folding, boolean asNews) {
      cell = folding;
      news = asNews;
      folding.changedAt = bornAt(folding, news);
      folding.lastCause = causeOfLast(folding);
      folding.fold().publish(this);
      folding.cause = null;
      cell = null;
      if (formerCauses != null && !formerCauses.isEmpty()) {
        // Cells settle once all have gained.
        formerCauses = new HashMap<>();
      }
    }

    @Override
    public Entry add(Object value) {
      return addResult(requireNonNull(cell), value, cell.cause, news);
    }

    @Override
    public void update(Entry result) {
      Folding folding = requireNonNull(cell);
      if (news) {
        updateResult(folding, result, folding.cause);
      } else {
        requireNonNull(result.latest()).setCause(folding.cause);
      }
    }

    @Override
    public void remove(Entry result) {
      removeResult(result);
    }
  }
}
