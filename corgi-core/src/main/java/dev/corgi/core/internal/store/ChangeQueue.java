package dev.corgi.core.internal.store;

import org.jspecify.annotations.Nullable;

/** The changes of one sort that wait for a node, in the order in which it takes them. */
public final class ChangeQueue {
  private @Nullable StagedTuple first;
  private @Nullable StagedTuple last;

  /** The next change goes behind this one, or to the front if it is null. */
  private @Nullable StagedTuple mark;

  /** The same for a change that goes ahead of the others of its evaluation. */
  private @Nullable StagedTuple earlyMark;

  private int size;

  public @Nullable StagedTuple first() {
    return first;
  }

  public int size() {
    return size;
  }

  /** Takes the next change. A tuple that is deleted stays marked as such. */
  public @Nullable StagedTuple poll() {
    StagedTuple tuple = first;
    if (tuple != null) {
      remove(tuple);
      if (tuple.state != StagedTuple.DELETED) {
        tuple.state = StagedTuple.SETTLED;
      }
    }
    return tuple;
  }

  void begin(boolean reversed) {
    mark = reversed ? last : null;
    earlyMark = null;
  }

  /** Adds to a queue that is not reversed. */
  void addEarly(StagedTuple tuple) {
    StagedTuple usual = mark == earlyMark ? tuple : mark;
    mark = earlyMark;
    add(tuple, false);
    earlyMark = tuple;
    mark = usual;
  }

  void add(StagedTuple tuple, boolean reversed) {
    StagedTuple before = mark;
    StagedTuple after = before == null ? first : before.stagedNext;
    if (before == null) {
      first = tuple;
    } else {
      before.stagedNext = tuple;
      tuple.stagedPrevious = before;
    }
    if (after == null) {
      last = tuple;
    } else {
      after.stagedPrevious = tuple;
      tuple.stagedNext = after;
    }
    if (!reversed) {
      mark = tuple;
    }
    size++;
  }

  void remove(StagedTuple tuple) {
    StagedTuple before = tuple.stagedPrevious;
    StagedTuple after = tuple.stagedNext;
    if (before == null) {
      first = after;
    } else {
      before.stagedNext = after;
      tuple.stagedPrevious = null;
    }
    if (after == null) {
      last = before;
    } else {
      after.stagedPrevious = before;
      tuple.stagedNext = null;
    }
    if (mark == tuple) {
      mark = before;
    }
    if (earlyMark == tuple) {
      earlyMark = before;
    }
    size--;
  }

  /** Adds a change behind all others. */
  void append(StagedTuple tuple, boolean reversed) {
    StagedTuple usual = mark;
    mark = last;
    add(tuple, reversed);
    mark = reversed ? usual : tuple;
  }

  void clear() {
    first = null;
    last = null;
    mark = null;
    earlyMark = null;
    size = 0;
  }
}
