package dev.corgi.core.internal.store;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The changes that wait for a node. Later changes of one tuple merge with the one that waits. */
public final class StagedChanges {
  public final ChangeQueue deletes = new ChangeQueue();
  public final ChangeQueue updates = new ChangeQueue();
  public final ChangeQueue inserts = new ChangeQueue();
  private boolean reversed;
  private boolean closed;

  private Holder reader;
  private Holder holder;

  /** The tuples in this chain need not hear of an update, beyond its cause. */
  private @Nullable TupleList indifferent;

  private boolean spared;

  /** How many tuples its holder has or has yet to take, without those that are deleted. */
  private int live;

  public StagedChanges(Arrival arrival, Holder holder) {
    reader = holder;
    this.holder = holder;
    setArrival(arrival);
  }

  /** Names who keeps its tuples from now on. */
  public void setHolder(Holder successor) {
    holder = successor;
  }

  /** Returns whom it was made for. */
  public Holder reader() {
    return reader;
  }

  /** Returns how many tuples its holder will have once it has taken the changes. */
  public int live() {
    return live;
  }

  /** Counts tuples that its holder has got, or let go, without a change. */
  public void count(int tuples) {
    live += tuples;
  }

  /** Tells whether an update of a tuple would change nothing, and notes it if so. */
  public boolean spares(StagedTuple tuple) {
    boolean unconcerned = indifferent != null && tuple.chain == indifferent;
    spared |= unconcerned;
    return unconcerned;
  }

  /** Names a chain of its holder's in which an update changes nothing. */
  public void spare(TupleList chain) {
    indifferent = chain;
  }

  /** Tells whether an update has been spared since this was last asked. */
  public boolean takeSpared() {
    boolean any = spared;
    spared = false;
    return any;
  }

  /** As {@link #updateAnew}, for a tuple that has no peer, and so is taken in this evaluation. */
  void updateSole(StagedTuple tuple) {
    if (!spares(tuple)) {
      updateAnew(tuple);
    }
  }

  /** Lists the tuples that are held or wait, and are not deleted, by the time of their change. */
  List<StagedTuple> members() {
    List<StagedTuple> members = unorderedMembers();
    if (members.size() > 1) {
      members.sort(Comparator.comparingLong(StagedTuple::stamp));
    }
    return members;
  }

  public List<StagedTuple> unorderedMembers() {
    List<StagedTuple> members = new ArrayList<>();
    holder.forEachHeld(
        tuple -> {
          if (!tuple.isStaged()) {
            members.add(tuple);
          }
        });
    for (StagedTuple tuple = inserts.first(); tuple != null; tuple = tuple.stagedNext) {
      members.add(tuple);
    }
    for (StagedTuple tuple = updates.first(); tuple != null; tuple = tuple.stagedNext) {
      members.add(tuple);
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

  /** Forgets all changes, as its holder does its tuples. */
  void clear() {
    if (!isEmpty()) {
      deletes.clear();
      updates.clear();
      inserts.clear();
    }
    live = 0;
    spared = false;
  }

  public void insert(StagedTuple tuple) {
    live++;
    tuple.state = StagedTuple.INSERTED;
    inserts.add(tuple, reversed);
  }

  /** Stages an update, unless a change of the tuple waits already. */
  public void update(StagedTuple tuple) {
    if (tuple.state == StagedTuple.SETTLED && !closed) {
      tuple.state = StagedTuple.UPDATED;
      updates.add(tuple, reversed);
    }
  }

  /** Stages an update, and moves a change that waits to where a new one would go. */
  public void updateAnew(StagedTuple tuple) {
    if (tuple.state == StagedTuple.SETTLED) {
      update(tuple);
    } else if (!closed) {
      ChangeQueue queue = tuple.state == StagedTuple.INSERTED ? inserts : updates;
      queue.remove(tuple);
      queue.add(tuple, reversed);
    }
  }

  /** As {@link #updateAnew}, for a tuple that is still new to the first of several takers. */
  void updateUnseen(StagedTuple tuple) {
    if (reversed
        || closed
        || tuple.state == StagedTuple.INSERTED
        || tuple.state == StagedTuple.DELETED) {
      updateAnew(tuple);
      return;
    } else if (tuple.state == StagedTuple.UPDATED) {
      updates.remove(tuple);
    }
    tuple.state = StagedTuple.UPDATED;
    updates.addEarly(tuple);
  }

  public void delete(StagedTuple tuple) {
    delete(tuple, false);
  }

  void delete(StagedTuple tuple, boolean unseen) {
    live--;
    byte was = tuple.state;
    tuple.state = StagedTuple.DELETED;
    if (closed) {
      return;
    } else if (was == StagedTuple.INSERTED) {
      inserts.remove(tuple);
      return;
    } else if (was == StagedTuple.UPDATED) {
      updates.remove(tuple);
    }
    if (unseen && !reversed) {
      deletes.addEarly(tuple);
    } else {
      deletes.add(tuple, reversed);
    }
  }

  void close() {
    closed = true;
    // Links that outlive it must not keep its holder alive.
    holder = action -> {};
    reader = holder;
    for (ChangeQueue queue : new ChangeQueue[] {deletes, updates, inserts}) {
      while (queue.first() != null) {
        queue.poll();
      }
    }
  }

  /** Makes a tuple that no propagator has made one of its own. */
  public void own(StagedTuple tuple, long time) {
    tuple.input = this;
    tuple.stamp = time;
  }

  /** Puts a change last in one of its queues again, though it has been taken or counted before. */
  public void restage(StagedTuple tuple, ChangeQueue queue) {
    byte was = tuple.state;
    if (was == StagedTuple.INSERTED || was == StagedTuple.UPDATED) {
      if (queue != deletes) {
        return;
      }
      (was == StagedTuple.INSERTED ? inserts : updates).remove(tuple);
      if (was == StagedTuple.INSERTED) {
        tuple.state = StagedTuple.DELETED;
        return;
      }
    }
    tuple.state =
        queue == deletes
            ? StagedTuple.DELETED
            : queue == updates ? StagedTuple.UPDATED : StagedTuple.INSERTED;
    queue.append(tuple, reversed);
  }

  /** Takes out the changes that wait, and returns a task that puts them back as they were. */
  public Runnable suspend() {
    List<Runnable> tasks = new ArrayList<>(0);
    for (ChangeQueue queue : new ChangeQueue[] {deletes, updates, inserts}) {
      while (queue.size() > 0) {
        StagedTuple tuple = requireNonNull(queue.poll());
        Object cause = tuple.cause();
        tuple.revive();
        tasks.add(
            () -> {
              tuple.setCause(cause);
              restage(tuple, queue);
            });
      }
    }
    return () -> tasks.forEach(Runnable::run);
  }

  /**
   * Takes over the changes that wait in an input that has stood in for it, and its count.
   *
   * @param own gives its own tuple for one of the other's
   */
  public void succeed(StagedChanges standIn, Function<StagedTuple, StagedTuple> own) {
    ChangeQueue[] from = {standIn.deletes, standIn.updates, standIn.inserts};
    ChangeQueue[] to = {deletes, updates, inserts};
    for (int i = 0; i < from.length; i++) {
      for (StagedTuple tuple = from[i].poll(); tuple != null; tuple = from[i].poll()) {
        StagedTuple mine = own.apply(tuple);
        mine.input = this;
        restage(mine, to[i]);
      }
    }
    live = standIn.live;
  }
}
