package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import org.jspecify.annotations.Nullable;

/** A fact or a row as one node holds it. Nodes that take the same one each have a peer. */
public class StagedTuple extends Row {
  static final byte SETTLED = 0;
  static final byte INSERTED = 1;
  static final byte UPDATED = 2;
  static final byte DELETED = 3;

  // Owned by StagedChanges and ChangeQueue.
  byte state;
  @Nullable StagedChanges input;
  @Nullable StagedTuple stagedPrevious;
  @Nullable StagedTuple stagedNext;

  // Owned by TupleList.
  @Nullable TupleList chain;
  @Nullable StagedTuple previous;
  @Nullable StagedTuple next;

  // Owned by Propagator. The peers form a ring.
  StagedTuple peer = this;
  boolean isCopy;
  long stamp;

  // Owned by BetaTuple.
  @Nullable BetaTuple firstChild;

  // Owned by the node that holds this.

  private @Nullable Object memo;

  // Owned by the conditions of that node.
  private @Nullable Object view;

  public StagedTuple(
      @Nullable Row parent, int position, @Nullable Object value, @Nullable Object cause) {
    super(parent, position, value, cause);
  }

  StagedTuple copy() {
    return new StagedTuple(parent(), position(), value(), cause());
  }

  public final boolean isStaged() {
    return state != SETTLED;
  }

  public final boolean awaitsUpdate() {
    return state == UPDATED;
  }

  public final boolean awaitsInsert() {
    return state == INSERTED;
  }

  /** Undoes the mark of a deletion that is in no queue, so that its past can be replayed. */
  public final void revive() {
    state = SETTLED;
  }

  public final boolean isDeleted() {
    return state == DELETED;
  }

  public final @Nullable TupleList chain() {
    return chain;
  }

  @Override
  public final @Nullable StagedTuple next() {
    return next;
  }

  /** Returns the change after this one in its queue. */
  public final @Nullable StagedTuple nextStaged() {
    return stagedNext;
  }

  /** Returns the first row that was made from this one. */
  public final @Nullable BetaTuple firstChild() {
    return firstChild;
  }

  /** Returns the peer that belongs to an input, if there is one. */
  public final @Nullable StagedTuple peerIn(StagedChanges other) {
    StagedTuple tuple = this;
    do {
      if (tuple.input == other) {
        return tuple;
      }
      tuple = tuple.peer;
    } while (tuple != this);
    return null;
  }

  /** Tells whether a change of it still waits for the taker that gets it first, and no copy. */
  public final boolean awaitsFirstTaker() {
    StagedTuple tuple = this;
    while (!requireNonNull(tuple.input).isReversed() && tuple.peer != this) {
      tuple = tuple.peer;
    }
    return tuple.isStaged() && requireNonNull(tuple.input).isReversed();
  }

  /** Returns when it was last reported as new or changed, on that memory's clock. */
  public final long stamp() {
    return stamp;
  }

  /** Returns what its node has noted of it. */
  public final @Nullable Object memo() {
    return memo;
  }

  public final void setMemo(@Nullable Object note) {
    memo = note;
  }

  /** Returns the form in which the conditions of its node read it, if they have kept one. */
  public final @Nullable Object view() {
    return view;
  }

  public final void setView(@Nullable Object form) {
    view = form;
  }

  /** Lets go of the rows that were made from this one, and of all notes, for good. */
  public final void forget() {
    firstChild = null;
    memo = null;
    chain = null;
    previous = null;
    next = null;
  }

  /** Becomes a peer of another tuple, and leaves those that it had. */
  public final void becomePeerOf(StagedTuple other) {
    leavePeers();
    peer = other.peer;
    other.peer = this;
  }

  final void leavePeers() {
    StagedTuple before = this;
    while (before.peer != this) {
      before = before.peer;
    }
    before.peer = peer;
    peer = this;
  }
}
