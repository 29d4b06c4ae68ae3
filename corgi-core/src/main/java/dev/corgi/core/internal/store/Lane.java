package dev.corgi.core.internal.store;

import org.jspecify.annotations.Nullable;

/** The changes of one sort that wait for a node, in the order in which it takes them. */
public final class Lane {
  private @Nullable Link first;
  private @Nullable Link last;

  /** The next change goes behind this one, or to the front if it is null. */
  private @Nullable Link mark;

  /** The same for a change that goes ahead of the others of its evaluation. */
  private @Nullable Link earlyMark;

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
    earlyMark = null;
  }

  /** Adds to a lane that is not reversed. */
  void addEarly(Link link) {
    Link usual = mark == earlyMark ? link : mark;
    mark = earlyMark;
    add(link, false);
    earlyMark = link;
    mark = usual;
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
    if (earlyMark == link) {
      earlyMark = before;
    }
    size--;
  }

  /** Adds a change behind all others. */
  void append(Link link, boolean reversed) {
    Link usual = mark;
    mark = last;
    add(link, reversed);
    mark = reversed ? usual : link;
  }
}
