package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The changes that wait for a node. Later changes of one link merge with the one that waits. */
public final class Inbox {
  public final Lane deletes = new Lane();
  public final Lane updates = new Lane();
  public final Lane inserts = new Lane();
  private boolean reversed;
  private boolean closed;

  private Holder reader;
  private Holder holder;

  /** The links in this chain need not hear of an update, beyond its cause. */
  private @Nullable Chain indifferent;

  private boolean spared;

  /** How many links its holder has or has yet to take, without those that are deleted. */
  private int live;

  public Inbox(Arrival arrival, Holder holder) {
    reader = holder;
    this.holder = holder;
    setArrival(arrival);
  }

  /** Names who keeps its links from now on. */
  public void setHolder(Holder successor) {
    holder = successor;
  }

  /** Returns whom it was made for. */
  public Holder reader() {
    return reader;
  }

  /** Returns how many links its holder will have once it has taken the changes. */
  public int live() {
    return live;
  }

  /** Tells whether an update of a link would change nothing, and notes it if so. */
  public boolean spares(Link link) {
    boolean unconcerned = indifferent != null && link.chain == indifferent;
    spared |= unconcerned;
    return unconcerned;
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
    if (!spares(link)) {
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

  public List<Link> unorderedMembers() {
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
    live++;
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
  public void updateAnew(Link link) {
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

  public void delete(Link link) {
    live--;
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
    reader = holder;
    for (Lane lane : new Lane[] {deletes, updates, inserts}) {
      while (lane.first() != null) {
        lane.poll();
      }
    }
  }

  /** Makes a link that no outlet has made one of its own. */
  public void own(Link link, long time) {
    link.inbox = this;
    link.stamp = time;
  }

  /** Puts a change last in one of its lanes again, though it has been taken or counted before. */
  public void restage(Link link, Lane lane) {
    byte was = link.state;
    if (was == Link.INSERTED || was == Link.UPDATED) {
      if (lane != deletes) {
        return;
      }
      (was == Link.INSERTED ? inserts : updates).remove(link);
      if (was == Link.INSERTED) {
        link.state = Link.DELETED;
        return;
      }
    }
    link.state = lane == deletes ? Link.DELETED : lane == updates ? Link.UPDATED : Link.INSERTED;
    lane.append(link, reversed);
  }

  /** Takes out the changes that wait, and returns a task that puts them back as they were. */
  public Runnable suspend() {
    List<Runnable> tasks = new ArrayList<>(0);
    for (Lane lane : new Lane[] {deletes, updates, inserts}) {
      while (lane.size() > 0) {
        Link link = requireNonNull(lane.poll());
        Object cause = link.cause();
        link.revive();
        tasks.add(
            () -> {
              link.setCause(cause);
              restage(link, lane);
            });
      }
    }
    return () -> tasks.forEach(Runnable::run);
  }

  /**
   * Takes over the changes that wait in an inbox that has stood in for it, and its count.
   *
   * @param own gives its own link for one of the other's
   */
  public void succeed(Inbox standIn, Function<Link, Link> own) {
    Lane[] from = {standIn.deletes, standIn.updates, standIn.inserts};
    Lane[] to = {deletes, updates, inserts};
    for (int i = 0; i < from.length; i++) {
      for (Link link = from[i].poll(); link != null; link = from[i].poll()) {
        Link mine = own.apply(link);
        mine.inbox = this;
        restage(mine, to[i]);
      }
    }
    live = standIn.live;
  }
}
