package dev.corgi.core.internal.store;

import dev.corgi.core.internal.graph.Arrival;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The changes that wait for a node. Later changes of one link merge with the one that waits. */
public final class Inbox {
  public final Lane deletes = new Lane();
  public final Lane updates = new Lane();
  public final Lane inserts = new Lane();
  private boolean reversed;
  private boolean closed;

  private Holder holder;

  /** The links in this chain need not hear of an update, beyond its cause. */
  private @Nullable Chain indifferent;

  private boolean spared;

  public Inbox(Arrival arrival, Holder holder) {
    this.holder = holder;
    setArrival(arrival);
  }

  /** Names who keeps its links from now on. */
  public void setHolder(Holder successor) {
    holder = successor;
  }

  /** Names a chain of its holder's in which an update changes nothing. */
  public void spare(Chain chain) {
    indifferent = chain;
  }

  /** Tells whether an update has been spared since this was last asked. */
  public boolean takeSpared() {
    boolean any = spared;
    spared = false;
    return any;
  }

  /** As {@link #updateAnew}, for a link that has no twin, and so is taken in this evaluation. */
  void updateSole(Link link) {
    if (indifferent != null && link.chain == indifferent) {
      spared = true;
    } else {
      updateAnew(link);
    }
  }

  /** Lists the links that are held or wait, and are not deleted, by the time of their change. */
  List<Link> members() {
    List<Link> members = unorderedMembers();
    if (members.size() > 1) {
      members.sort(Comparator.comparingLong(Link::stamp));
    }
    return members;
  }

  List<Link> unorderedMembers() {
    List<Link> members = new ArrayList<>();
    holder.forEachHeld(
        link -> {
          if (!link.isStaged()) {
            members.add(link);
          }
        });
    for (Link link = inserts.first(); link != null; link = link.stagedNext) {
      members.add(link);
    }
    for (Link link = updates.first(); link != null; link = link.stagedNext) {
      members.add(link);
    }
    return members;
  }

  public void setArrival(Arrival arrival) {
    reversed = arrival == Arrival.REVERSED;
  }

  public boolean isReversed() {
    return reversed;
  }

  public boolean isEmpty() {
    return (deletes.size() | updates.size() | inserts.size()) == 0;
  }

  /** Tells that a new evaluation of the sender begins. */
  public void begin() {
    deletes.begin(reversed);
    updates.begin(reversed);
    inserts.begin(reversed);
  }

  public void insert(Link link) {
    link.state = Link.INSERTED;
    inserts.add(link, reversed);
  }

  /** Stages an update, unless a change of the link waits already. */
  public void update(Link link) {
    if (link.state == Link.SETTLED && !closed) {
      link.state = Link.UPDATED;
      updates.add(link, reversed);
    }
  }

  /** Stages an update, and moves a change that waits to where a new one would go. */
  void updateAnew(Link link) {
    if (link.state == Link.SETTLED) {
      update(link);
    } else if (!closed) {
      Lane lane = link.state == Link.INSERTED ? inserts : updates;
      lane.remove(link);
      lane.add(link, reversed);
    }
  }

  /** As {@link #updateAnew}, for a link that is still new to the first of several takers. */
  void updateUnseen(Link link) {
    if (reversed || closed || link.state == Link.INSERTED || link.state == Link.DELETED) {
      updateAnew(link);
      return;
    } else if (link.state == Link.UPDATED) {
      updates.remove(link);
    }
    link.state = Link.UPDATED;
    updates.addEarly(link);
  }

  void delete(Link link) {
    byte was = link.state;
    link.state = Link.DELETED;
    if (closed) {
      return;
    } else if (was == Link.INSERTED) {
      inserts.remove(link);
      return;
    } else if (was == Link.UPDATED) {
      updates.remove(link);
    }
    deletes.add(link, reversed);
  }

  void close() {
    closed = true;
    // Links that outlive it must not keep its holder alive.
    holder = action -> {};
    for (Lane lane : new Lane[] {deletes, updates, inserts}) {
      while (lane.first() != null) {
        lane.poll();
      }
    }
  }
}
