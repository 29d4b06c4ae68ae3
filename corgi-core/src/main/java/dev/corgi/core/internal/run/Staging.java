package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Collects the changes of an output's rows, and puts them in its inputs in Phreak's order. */
final class Staging {
  private final RunOutput output;
  private final Level last;
  private final RowHistory history;
  private final PhreakOrderKey order;
  private final Entry[] versions;
  private List<OutputRow> deletes = List.of();
  private List<OutputRow> updates = List.of();
  private List<OutputRow> inserts = List.of();
  private long now;

  private record Placed(long[] key, OutputRow row) {}

  Staging(RunOutput output, RowHistory history) {
    this.output = output;
    this.history = history;
    last = output.last;
    order = new PhreakOrderKey(history);
    versions = new Entry[last.position + 1];
  }

  void begin(long time) {
    now = time;
    deletes = List.of();
    updates = List.of();
    inserts = List.of();
  }

  void delete(OutputRow row) {
    deletes = with(deletes, row);
  }

  /** Takes a row that has lasted. It has no tuple if that has been forgotten. */
  void update(OutputRow row) {
    if (row.tuple == null || !output.inputs.get(0).spares(row.tuple)) {
      updates = with(updates, row);
    }
  }

  void insert(OutputRow row) {
    inserts = with(inserts, row);
  }

  int size() {
    return deletes.size() + updates.size() + inserts.size();
  }

  private static List<OutputRow> with(List<OutputRow> rows, OutputRow row) {
    List<OutputRow> more = rows.isEmpty() ? new ArrayList<>(4) : rows;
    more.add(row);
    return more;
  }

  /**
   * Stages them all.
   *
   * @param ordered whether the inserts have come in the order of the first input
   */
  void commit(boolean ordered) {
    for (int i = 0; i < output.inputs.size(); i++) {
      StagedChanges input = output.inputs.get(i);
      Taker taker = output.taker(input);
      input.begin();
      for (OutputRow row : inTurn(deletes, taker, true, areDeletesUnseen())) {
        input.delete(requireNonNull(requireNonNull(row.tuple).peerIn(input)));
      }
      for (OutputRow row : inTurn(updates, taker, false, false)) {
        input.updateAnew(renew(row, input, taker));
      }
      for (OutputRow row : inTurn(inserts, taker, false, ordered && i == 0)) {
        input.insert(renew(row, input, taker));
      }
    }
    deletes.forEach(output.rows::end);
    if (!output.canWait()) {
      // They will stay, and the first change is not to pay for them all.
      output.rows.index();
    }
    begin(now);
  }

  /** The end of a match shows only to a listener, or through what its firing has left. */
  private boolean areDeletesUnseen() {
    if (!output.canWait()) {
      return false;
    }
    int seen = 0;
    for (int i = 0; i < deletes.size(); i++) {
      seen += requireNonNull(deletes.get(i).tuple).memo() != null ? 1 : 0;
    }
    return seen < 2;
  }

  /** Returns some rows in the order in which an input must be given them. */
  private List<OutputRow> inTurn(
      List<OutputRow> rows, Taker taker, boolean deleted, boolean sorted) {
    if (rows.size() < 2) {
      return rows;
    }
    List<OutputRow> turn = new ArrayList<>(rows);
    if (!sorted && !last.followsExists()) {
      Placed[] placed = new Placed[rows.size()];
      for (int i = 0; i < placed.length; i++) {
        history.of(rows.get(i).facts);
        placed[i] =
            new Placed(
                deleted
                    ? order.ofDeletion(last.position, taker, now)
                    : order.ofChange(last.position, taker, now),
                rows.get(i));
      }
      Arrays.sort(placed, (one, other) -> Arrays.compare(one.key, other.key));
      for (int i = 0; i < placed.length; i++) {
        turn.set(i, placed[i].row);
      }
    }
    if (taker.reversed()) {
      Collections.reverse(turn);
    }
    return turn;
  }

  /**
   * Returns a row's peer in an input, with the causes of its last change, and makes it if need be.
   */
  private StagedTuple renew(OutputRow row, StagedChanges input, Taker taker) {
    history.of(row.facts);
    for (int position = last.base; position <= last.position; position++) {
      Level level = last.path[position];
      if (level.joins()) {
        Taker next = position == last.position ? taker : last.path[position + 1].taker;
        long time =
            level.firstTaker == null
                ? now
                : order.stagedAt(
                    position, next, next.times().atOrAfter(history.lastChange(position, now)));
        versions[position] = history.at(position, time);
      }
    }
    BetaTuple fresh = output.tupleOf(versions);
    StagedTuple own = row.tuple == null ? null : row.tuple.peerIn(input);
    if (own != null) {
      own.setParent(fresh.parent());
      own.setCause(fresh.cause());
    } else if (row.tuple != null) {
      own = fresh;
      fresh.becomePeerOf(row.tuple);
    } else {
      own = fresh;
      row.tuple = fresh;
      output.rows.add(row);
    }
    input.own(own, output.graph.environment().tick());
    return own;
  }
}
