package dev.corgi.core.internal.store;

import org.jspecify.annotations.Nullable;

/** The changes of one sort that wait for a node, in the order in which it takes them. */
public final class Lane {
  private @Nullable Link first;
  private @Nullable Link last;

  /** The next change goes behind this one, or to the front if it is null. */
  private @Nullable Link mark;

  private int size;

  public @Nullable Link first() {
    return first;
  }

  public int size() {
    return size;
  }

  /** Takes the next change. A link that is deleted stays marked as such. */
  public @Nullable Link poll() {
    Link link = first;
    if (link != null) {
      remove(link);
      if (link.state != Link.DELETED) {
        link.state = Link.SETTLED;
      }
    }
    return link;
  }

  void begin(boolean reversed) {
    mark = reversed ? last : null;
  }

  void add(Link link, boolean reversed) {
    Link before = mark;
    Link after = before == null ? first : before.stagedNext;
    if (before == null) {
      first = link;
    } else {
      before.stagedNext = link;
      link.stagedPrevious = before;
    }
    if (after == null) {
      last = link;
    } else {
      after.stagedPrevious = link;
      link.stagedNext = after;
    }
    if (!reversed) {
      mark = link;
    }
    size++;
  }

  void remove(Link link) {
    Link before = link.stagedPrevious;
    Link after = link.stagedNext;
    if (before == null) {
      first = after;
    } else {
      before.stagedNext = after;
      link.stagedPrevious = null;
    }
    if (after == null) {
      last = before;
    } else {
      after.stagedPrevious = before;
      link.stagedNext = null;
    }
    if (mark == link) {
      mark = before;
    }
    size--;
  }
}
