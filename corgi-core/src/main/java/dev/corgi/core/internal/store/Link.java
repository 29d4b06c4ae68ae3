package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import org.jspecify.annotations.Nullable;

/** A fact or a row as one node holds it. Nodes that take the same one each have a twin. */
public class Link extends Row {
  static final byte SETTLED = 0;
  static final byte INSERTED = 1;
  static final byte UPDATED = 2;
  static final byte DELETED = 3;

  // Owned by Inbox and Lane.
  byte state;
  @Nullable Inbox inbox;
  @Nullable Link stagedPrevious;
  @Nullable Link stagedNext;

  // Owned by Chain.
  @Nullable Chain chain;
  @Nullable Link previous;
  @Nullable Link next;

  // Owned by Outlet. The twins form a ring.
  Link twin = this;
  boolean isCopy;
  long stamp;

  // Owned by Partial.
  @Nullable Partial firstChild;

  // Owned by the node that holds this.

  private @Nullable Object memo;

  public Link(@Nullable Row parent, int position, @Nullable Object value, @Nullable Object cause) {
    super(parent, position, value, cause);
  }

  Link copy() {
    return new Link(parent(), position(), value(), cause());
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

  /** Undoes the mark of a deletion that is in no lane, so that its past can be replayed. */
  public final void revive() {
    state = SETTLED;
  }

  public final boolean isDeleted() {
    return state == DELETED;
  }

  public final @Nullable Chain chain() {
    return chain;
  }

  @Override
  public final @Nullable Link next() {
    return next;
  }

  /** Returns the change after this one in its lane. */
  public final @Nullable Link nextStaged() {
    return stagedNext;
  }

  /** Returns the first row that was made from this one. */
  public final @Nullable Partial firstChild() {
    return firstChild;
  }

  /** Returns the twin that belongs to an inbox, if there is one. */
  public final @Nullable Link twinIn(Inbox other) {
    Link link = this;
    do {
      if (link.inbox == other) {
        return link;
      }
      link = link.twin;
    } while (link != this);
    return null;
  }

  /** Tells whether a change of it still waits for the taker that gets it first, and no copy. */
  public final boolean awaitsFirstTaker() {
    Link link = this;
    while (!requireNonNull(link.inbox).isReversed() && link.twin != this) {
      link = link.twin;
    }
    return link.isStaged() && requireNonNull(link.inbox).isReversed();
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

  /** Lets go of the rows that were made from this one, and of all notes, for good. */
  public final void forget() {
    firstChild = null;
    memo = null;
    chain = null;
    previous = null;
    next = null;
  }

  /** Becomes a twin of another link, and leaves those that it had. */
  public final void becomeTwinOf(Link other) {
    leaveTwins();
    twin = other.twin;
    other.twin = this;
  }

  final void leaveTwins() {
    Link before = this;
    while (before.twin != this) {
      before = before.twin;
    }
    before.twin = twin;
    twin = this;
  }
}
