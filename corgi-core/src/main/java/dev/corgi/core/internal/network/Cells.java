package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.Outlet;
import dev.corgi.core.internal.store.Partial;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The folds of an aggregate: one cell for each prefix, which is its memo. A prefix's children are
 * its members, each with the fold's receipt as its memo. The results are rows apart from those.
 */
final class Cells {
  private final Supplier<Fold> folds;
  private final Outlet outlet;

  /** The cells whose results are to be published, newest first. */
  private @Nullable Cell inserted;

  private @Nullable Cell updated;

  private final class Cell implements Fold.Results, CountedMembers {
    final Partial prefix;
    final Fold fold = folds.get();
    @Nullable Partial result;
    @Nullable Set<Partial> moreResults;
    @Nullable Object cause;
    @Nullable Cell nextDue;
    boolean due;

    /** Whether the fold must start again. Until then it is told of no member. */
    boolean stale = true;

    /** How many members it has that the fold has yet to be given. */
    long unseen;

    @Nullable Substitute counter;

    Cell(Partial prefix) {
      this.prefix = prefix;
    }

    @Override
    public void store() {
      if (counter != null) {
        counter.store();
      }
    }

    @Nullable Object cause() {
      return cause != null ? cause : prefix.cause();
    }

    @Override
    public Row add(Object value) {
      Partial row = new Partial(prefix, prefix.position() + 1, value, cause());
      if (result == null) {
        result = row;
      } else {
        moreResults = moreResults != null ? moreResults : new LinkedHashSet<>();
        moreResults.add(row);
      }
      outlet.insert(row);
      return row;
    }

    @Override
    public void update(Row row) {
      outlet.update((Partial) row, cause());
    }

    @Override
    public void remove(Row row) {
      if (row == result) {
        result = null;
      } else {
        requireNonNull(moreResults).remove(row);
      }
      outlet.delete((Partial) row);
    }
  }

  Cells(Supplier<Fold> folds, Outlet outlet) {
    this.folds = folds;
    this.outlet = outlet;
  }

  private static Cell of(Partial prefix) {
    return (Cell) requireNonNull(prefix.memo());
  }

  void open(Partial prefix) {
    Cell cell = new Cell(prefix);
    prefix.setMemo(cell);
    cell.due = true;
    cell.nextDue = inserted;
    inserted = cell;
  }

  void close(Partial prefix) {
    Cell cell = of(prefix);
    cell.stale = true;
    if (cell.result != null) {
      outlet.delete(cell.result);
    }
    if (cell.moreResults != null) {
      cell.moreResults.forEach(outlet::delete);
    }
  }

  void restart(Partial prefix) {
    of(prefix).stale = true;
  }

  /** Has a prefix's results published at the end of the evaluation. */
  void touch(Partial prefix) {
    Cell cell = of(prefix);
    if (!cell.due) {
      cell.due = true;
      cell.nextDue = updated;
      updated = cell;
    }
  }

  void add(Partial member) {
    Cell cell = changing(member);
    cell.cause = member.fact().cause();
    if (!cell.stale) {
      // It stays stale if the function throws.
      cell.stale = true;
      member.setMemo(cell.fold.add(cell.prefix, member.fact()));
      cell.stale = false;
    }
  }

  /** Has a new prefix publish a count in place of its members. */
  void assume(Partial prefix, long members, @Nullable Object lastCause, Substitute counter) {
    of(prefix).counter = counter;
    of(prefix).unseen = members;
    of(prefix).cause = lastCause;
  }

  /** Gives a fold a member that has been counted, and publishes nothing. */
  void restore(Partial member) {
    Cell cell = of(member.prefix());
    cell.unseen = 0;
    cell.counter = null;
    if (!cell.stale) {
      member.setMemo(cell.fold.add(cell.prefix, member.fact()));
    }
  }

  void remove(Partial member) {
    Cell cell = changing(member);
    if (!cell.stale) {
      cell.stale = true;
      cell.stale = !cell.fold.remove(cell.prefix, member.fact(), member.memo());
    }
  }

  private Cell changing(Partial member) {
    Partial prefix = member.prefix();
    if (!prefix.isStaged()) {
      touch(prefix);
    }
    return of(prefix);
  }

  void publish() {
    for (Cell cell = inserted; cell != null; cell = inserted) {
      publish(cell);
      inserted = cell.nextDue;
      cell.nextDue = null;
    }
    for (Cell cell = updated; cell != null; cell = updated) {
      publish(cell);
      updated = cell.nextDue;
      cell.nextDue = null;
    }
  }

  private static void publish(Cell cell) {
    Partial prefix = cell.prefix;
    if (prefix.isDeleted()) {
      return;
    }
    if (cell.stale) {
      cell.fold.restart(prefix);
      for (Partial member = prefix.firstChild(); member != null; member = member.nextOfPrefix()) {
        member.setMemo(cell.fold.add(prefix, member.fact()));
      }
      cell.stale = false;
    }
    if (cell.unseen > 0) {
      cell.fold.publishCount(prefix, cell.unseen, cell);
    } else {
      cell.fold.publish(prefix, cell);
    }
    cell.cause = null;
    cell.due = false;
  }
}
