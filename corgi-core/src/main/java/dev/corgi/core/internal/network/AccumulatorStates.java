package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Propagator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The folds of an aggregate: one state for each prefix, which is its memo. A prefix's children are
 * its members, each with the fold's receipt as its memo. The results are rows apart from those.
 */
final class AccumulatorStates {
  private final Supplier<Fold> folds;
  private final Propagator propagator;

  /** The states whose results are to be published, newest first. */
  private @Nullable State inserted;

  private @Nullable State updated;

  private final class State implements Fold.Results, CountedMembers {
    final BetaTuple prefix;
    final Fold fold = folds.get();
    @Nullable BetaTuple result;
    @Nullable Set<BetaTuple> moreResults;
    @Nullable Object cause;
    @Nullable State nextDue;
    boolean due;

    /** Whether the fold must start again. Until then it is told of no member. */
    boolean stale = true;

    /** How many members it has that the fold has yet to be given. */
    long unseen;

    /** Its totals, if its members have no rows. The fold is then told of none. */
    TotalsMode.@Nullable Tally tally;

    /** What makes the rows of members that have been counted or added up. */
    @Nullable CountedMembers counter;

    State(BetaTuple prefix) {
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
      BetaTuple row = new BetaTuple(prefix, prefix.position() + 1, value, cause());
      if (result == null) {
        result = row;
      } else {
        moreResults = moreResults != null ? moreResults : new LinkedHashSet<>();
        moreResults.add(row);
      }
      propagator.insert(row);
      return row;
    }

    @Override
    public void update(Row row) {
      propagator.update((BetaTuple) row, cause());
    }

    @Override
    public void remove(Row row) {
      if (row == result) {
        result = null;
      } else {
        requireNonNull(moreResults).remove(row);
      }
      propagator.delete((BetaTuple) row);
    }
  }

  AccumulatorStates(Supplier<Fold> folds, Propagator propagator) {
    this.folds = folds;
    this.propagator = propagator;
  }

  private static State of(BetaTuple prefix) {
    return (State) requireNonNull(prefix.memo());
  }

  void open(BetaTuple prefix) {
    State state = new State(prefix);
    prefix.setMemo(state);
    state.due = true;
    state.nextDue = inserted;
    inserted = state;
  }

  void close(BetaTuple prefix) {
    State state = of(prefix);
    state.stale = true;
    if (state.result != null) {
      propagator.delete(state.result);
    }
    if (state.moreResults != null) {
      state.moreResults.forEach(propagator::delete);
    }
  }

  void restart(BetaTuple prefix) {
    of(prefix).stale = true;
  }

  /** Has a prefix's results published at the end of the evaluation. */
  void touch(BetaTuple prefix) {
    State state = of(prefix);
    if (!state.due) {
      state.due = true;
      state.nextDue = updated;
      updated = state;
    }
  }

  void add(BetaTuple member) {
    State state = changing(member);
    state.cause = member.fact().cause();
    if (!state.stale) {
      // It stays stale if the function throws.
      state.stale = true;
      member.setMemo(state.fold.add(state.prefix, member.fact()));
      state.stale = false;
    }
  }

  /** Has a new prefix publish a count in place of its members. */
  void assume(BetaTuple prefix, long members, @Nullable Object lastCause, Substitute counter) {
    of(prefix).counter = counter::store;
    of(prefix).unseen = members;
    of(prefix).cause = lastCause;
  }

  /** Gives a fold a member that has been counted, and publishes nothing. */
  void restore(BetaTuple member) {
    State state = of(member.prefix());
    state.unseen = 0;
    state.counter = null;
    if (!state.stale) {
      member.setMemo(state.fold.add(state.prefix, member.fact()));
    }
  }

  static TotalsMode.@Nullable Tally tallyOf(BetaTuple prefix) {
    return of(prefix).tally;
  }

  static boolean isStale(BetaTuple prefix) {
    return of(prefix).stale;
  }

  void setTally(BetaTuple prefix, TotalsMode.Tally tally, CountedMembers members) {
    of(prefix).tally = tally;
    of(prefix).counter = members;
  }

  /** Empties a fold, for its members to be restored; or has it start again when it is published. */
  void dropTally(BetaTuple prefix, boolean stale) {
    State state = of(prefix);
    state.tally = null;
    state.counter = null;
    state.stale = stale;
    state.fold.restart(prefix);
  }

  /** Gives a fold a member that has been added up, with the arguments that it had then. */
  void restore(BetaTuple member, @Nullable Object receipt) {
    member.setMemo(receipt);
    of(member.prefix()).fold.restore(receipt);
  }

  void setCause(BetaTuple prefix, @Nullable Object cause) {
    of(prefix).cause = cause;
  }

  void remove(BetaTuple member) {
    State state = changing(member);
    if (!state.stale) {
      state.stale = true;
      state.stale = !state.fold.remove(state.prefix, member.fact(), member.memo());
    }
  }

  private State changing(BetaTuple member) {
    BetaTuple prefix = member.prefix();
    if (!prefix.isStaged()) {
      touch(prefix);
    }
    return of(prefix);
  }

  void publish() {
    for (State state = inserted; state != null; state = inserted) {
      publish(state);
      inserted = state.nextDue;
      state.nextDue = null;
    }
    for (State state = updated; state != null; state = updated) {
      publish(state);
      updated = state.nextDue;
      state.nextDue = null;
    }
  }

  private static void publish(State state) {
    BetaTuple prefix = state.prefix;
    if (prefix.isDeleted()) {
      return;
    }
    if (state.stale && state.tally == null) {
      state.fold.restart(prefix);
      for (BetaTuple member = prefix.firstChild(); member != null; member = member.nextOfPrefix()) {
        member.setMemo(state.fold.add(prefix, member.fact()));
      }
      state.stale = false;
    }
    if (state.tally != null) {
      state.fold.publishTotals(
          prefix, state.tally.totals.members(), state.tally.totals.values(), state);
    } else if (state.unseen > 0) {
      state.fold.publishCount(prefix, state.unseen, state);
    } else {
      state.fold.publish(prefix, state);
    }
    state.cause = null;
    state.due = false;
  }
}
