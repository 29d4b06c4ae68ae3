package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A list of tuples, in which the first one's predecessor is the last. A tuple is in at most one.
 */
public class TupleList {
  private @Nullable StagedTuple first;
  private int size;

  public final int size() {
    return size;
  }

  public final @Nullable StagedTuple first() {
    return first;
  }

  public final boolean isEmpty() {
    return first == null;
  }

  /** Returns the member before another, or null for the first. */
  public final @Nullable StagedTuple before(StagedTuple member) {
    return member == first ? null : member.previous;
  }

  public final void append(StagedTuple tuple) {
    size++;
    tuple.chain = this;
    StagedTuple head = first;
    if (head == null) {
      first = tuple;
      tuple.previous = tuple;
    } else {
      StagedTuple last = requireNonNull(head.previous);
      last.next = tuple;
      tuple.previous = last;
      head.previous = tuple;
    }
  }

  public final void prepend(StagedTuple tuple) {
    size++;
    tuple.chain = this;
    StagedTuple head = first;
    tuple.next = head;
    tuple.previous = head == null ? tuple : head.previous;
    if (head != null) {
      head.previous = tuple;
    }
    first = tuple;
  }

  public final void remove(StagedTuple tuple) {
    StagedTuple head = requireNonNull(first);
    StagedTuple after = tuple.next;
    (after != null ? after : head).previous = tuple.previous;
    if (head == tuple) {
      first = after;
    } else {
      requireNonNull(tuple.previous).next = after;
    }
    size--;
    tuple.chain = null;
    tuple.previous = null;
    tuple.next = null;
  }

  /** Takes out the first member. */
  public final @Nullable StagedTuple poll() {
    StagedTuple tuple = first;
    if (tuple != null) {
      remove(tuple);
    }
    return tuple;
  }

  /** Lets go of all members, which must be in use nowhere else. */
  public final void clear() {
    first = null;
    size = 0;
  }

  public final void forEach(Consumer<? super StagedTuple> action) {
    for (StagedTuple tuple = first; tuple != null; tuple = tuple.next) {
      action.accept(tuple);
    }
  }

  public final StagedTuple[] toArray() {
    StagedTuple[] all = new StagedTuple[size];
    int count = 0;
    for (StagedTuple tuple = first; tuple != null; tuple = tuple.next) {
      all[count++] = tuple;
    }
    return all;
  }
}
