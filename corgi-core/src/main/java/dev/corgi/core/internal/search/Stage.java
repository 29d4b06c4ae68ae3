package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Scan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds one position of a search to each value that fits the positions before it. */
abstract class Stage {
  /** Which values are wanted, by whether the time of the search has changed this position. */
  enum Mode {
    ANY,
    UNCHANGED,
    CHANGED
  }

  final Step step;
  final int position;
  final Frame frame;
  Mode mode = Mode.ANY;
  Scan.Order order = Scan.Order.FORWARD;

  Stage(Step step, Frame frame) {
    this.step = step;
    this.frame = frame;
    position = step.position();
  }

  /** Begins again, for the prefix that is bound now. */
  abstract void open();

  /** Binds the next value that also holds now. If it throws, the next call tries the same again. */
  abstract boolean advance();

  /** Tells whether the bound value still holds, after changes that are later than a time. */
  abstract boolean stillHolds(long since);

  abstract Found row(@Nullable Row prefix);

  /** Binds the value that a row had, and tells whether that holds now. */
  abstract boolean pin(Found earlier, long since);

  /** Tells whether no change since a time, which must be the last one, concerns a row. */
  final boolean isUntouched(Found earlier, long since) {
    return since == frame.time - 1
        && !((Found) frame.row(position - 1)).differsFrom((Found) requireNonNull(earlier.parent()))
        && !isAffected();
  }

  /** Takes note of the time of a new search. */
  void start() {}

  /** The same for a copy of a stage, which is to see the facts that that does. */
  void startLike(Stage original) {
    start();
  }

  /** Returns the changes of that time that may make or renew a match here, if there are any. */
  List<Delta> delta() {
    return List.of();
  }

  /** Tells whether a change at this time may end or renew a match here, for the bound prefix. */
  boolean isAffected() {
    return false;
  }

  /** Tells whether what held in the past can be told from keys. */
  boolean isKeyed() {
    return false;
  }

  /** Tells whether a stored node would pass its rows on in the opposite order. */
  boolean reverses() {
    return false;
  }

  /** Returns the same stage, if it binds the facts of a table. */
  @Nullable JoinStage join() {
    return null;
  }
}
