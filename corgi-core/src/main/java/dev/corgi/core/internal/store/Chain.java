package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A list of links, in which the first one's predecessor is the last. A link is in at most one. */
public class Chain {
  private @Nullable Link first;

  public final @Nullable Link first() {
    return first;
  }

  public final boolean isEmpty() {
    return first == null;
  }

  /** Returns the member before another, or null for the first. */
  public final @Nullable Link before(Link member) {
    return member == first ? null : member.previous;
  }

  public final void append(Link link) {
    link.chain = this;
    Link head = first;
    if (head == null) {
      first = link;
      link.previous = link;
    } else {
      Link last = requireNonNull(head.previous);
      last.next = link;
      link.previous = last;
      head.previous = link;
    }
  }

  public final void prepend(Link link) {
    link.chain = this;
    Link head = first;
    link.next = head;
    link.previous = head == null ? link : head.previous;
    if (head != null) {
      head.previous = link;
    }
    first = link;
  }

  public final void remove(Link link) {
    Link head = requireNonNull(first);
    Link after = link.next;
    (after != null ? after : head).previous = link.previous;
    if (head == link) {
      first = after;
    } else {
      requireNonNull(link.previous).next = after;
    }
    link.chain = null;
    link.previous = null;
    link.next = null;
  }

  /** Takes out the first member. */
  public final @Nullable Link poll() {
    Link link = first;
    if (link != null) {
      remove(link);
    }
    return link;
  }

  public final void forEach(Consumer<? super Link> action) {
    for (Link link = first; link != null; link = link.next) {
      action.accept(link);
    }
  }
}
