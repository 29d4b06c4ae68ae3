package dev.corgi.kie.internal.line.routing;

import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The facts that have reached a port in one session, in the order of their arrival. */
abstract sealed class Pool permits JoinPool, RootPool {
  final Router router;
  final Route.Port port;

  /** Each is made when it is first asked for. Most patterns of a request are never read. */
  private final @Nullable Reader[] readers;

  private @Nullable Member newest;
  private int size;
  private long clock;

  /** Whether any reader may have no insert waiting. If none has, an insert tells nobody. */
  private boolean caughtUp = true;

  /** The members, newest first, if they have been listed since the last insert or delete. */
  private Member @Nullable [] listed;

  Pool(Router router, Route.Port port) {
    this.router = router;
    this.port = port;
    readers = new Reader[port.nodes.size()];
  }

  /** Returns how many patterns it serves. */
  final int width() {
    return readers.length;
  }

  final Reader reader(int index) {
    Reader reader = readers[index];
    if (reader == null) {
      reader = new Reader(this, index);
      readers[index] = reader;
    }
    return reader;
  }

  /** Tells whether a reader has taken all that had happened by some time. */
  final boolean hasTaken(int index, long time) {
    Reader reader = readers[index];
    return reader == null ? time == 0 : reader.hasTaken(time);
  }

  /** Gives a reader an update, and tells whether it is the only one. */
  final boolean stageUpdate(int index, Member member) {
    Reader reader = readers[index];
    return reader != null && reader.stageUpdate(member);
  }

  /** Gives a reader a delete, and tells whether no other was waiting. */
  final boolean stageDelete(int index, Member member) {
    Reader reader = readers[index];
    return reader == null || reader.stageDelete(member);
  }

  /** Makes the member of a fact that is about to be inserted. */
  Member newMember(InternalFactHandle handle, long time, PropagationContext context) {
    return new Member(handle, this, time, context);
  }

  /**
   * Tells Drools of an insert that is not counted yet.
   *
   * @param before when the newest other member came; the readers that have not got so far know
   * @param anyAwaits false if none has
   */
  abstract void inserting(long before, boolean anyAwaits);

  /** Stages an update in each reader, and tells Drools. */
  abstract void updating(Member member);

  /** Stages a delete that is not counted yet in each reader, and tells Drools. */
  abstract void deleting(Member member);

  /** Makes the tuples that Drools would have for a member, one for each reader. */
  abstract TupleImpl[] tuplesOf(Member member);

  /** Tells Drools' memories how many facts they have, which is at least one. */
  abstract void restoreCounts();

  final int size() {
    return size;
  }

  final @Nullable Member newest() {
    return newest;
  }

  /** Returns the time, for a reader that takes all that has happened. */
  final long catchUp() {
    caughtUp = true;
    return clock;
  }

  /** Lists the members, newest first, in an array that nobody may change. */
  final Member[] list() {
    Member[] all = listed;
    if (all == null) {
      all = new Member[size];
      int i = 0;
      for (Member member = newest; member != null; member = member.older) {
        all[i++] = member;
      }
      listed = readers.length > 1 ? all : null;
    }
    return all;
  }

  final Member insert(InternalFactHandle handle, PropagationContext context) {
    Member member = newMember(handle, ++clock, context);
    Member before = newest;
    inserting(before == null ? 0 : before.inserted, caughtUp);
    if (before != null) {
      before.newer = member;
      member.older = before;
    }
    newest = member;
    size++;
    caughtUp = false;
    listed = null;
    return member;
  }

  final void update(Member member, PropagationContext context) {
    member.context = context;
    updating(member);
    member.updated = ++clock;
  }

  /** Takes an update of properties that its patterns do not watch. */
  final void touch(Member member) {
    for (int i = 0; !port.root && i < readers.length; i++) {
      Reader reader = readers[i];
      if (reader != null) {
        reader.touch(member);
      }
    }
  }

  final void delete(Member member, PropagationContext context) {
    member.context = context;
    deleting(member);
    Member older = member.older;
    Member newer = member.newer;
    if (older != null) {
      older.newer = newer;
    }
    if (newer != null) {
      newer.older = older;
    } else {
      newest = older;
    }
    member.older = null;
    member.newer = null;
    member.updated = Reader.DELETED;
    size--;
    caughtUp = true;
    listed = null;
  }
}
