package dev.corgi.kie.internal.line.routing;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.TupleSets;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/**
 * One pattern of a pool. It reports what TupleSetsImpl would hold for the pattern: deletes, updates
 * and inserts, each newest first, with the changes of one fact merged.
 */
final class Reader implements Runnable, Source.Backlog {
  /** The time of a member's last update once it has been deleted. */
  static final long DELETED = -1;

  final LeftTupleNode node;
  private final Pool pool;
  private final int index;

  /** When it last took the changes. The members that have come since are its inserts. */
  private long taken;

  /** Oldest first. The updates include those of members that have been deleted since. */
  private @Nullable List<Member> updated;

  private @Nullable List<Member> deleted;
  private int updates;
  private int deletes;
  private int held;

  private Source.@Nullable Intake intake;
  private @Nullable Offer offer;

  /** What takes its place once the router is closed. */
  private @Nullable Runnable successor;

  /** The first members that it has had, of which the intake makes rows only when it needs them. */
  private final class Offer implements Source.FactBatch {
    private final Member[] members = pool.list();
    private final Object @Nullable [] causes;
    private int left = members.length;
    private @Nullable IntConsumer fetcher;

    Offer() {
      // The cause of a member that has changed since is replaced before it is read.
      causes =
          pool.router.stampsCauses()
              ? Arrays.stream(members).map(member -> pool.router.causeOf(member.context)).toArray()
              : null;
    }

    @Override
    public int size() {
      return members.length;
    }

    @Override
    public Object value(int fact) {
      return members[fact].handle;
    }

    @Override
    public Object cause(int fact) {
      return causes != null ? causes[fact] : members[fact].context;
    }

    @Override
    public boolean isSameAs(Source.FactBatch other) {
      return other instanceof Offer that
          && members == that.members
          && Arrays.equals(causes, that.causes);
    }

    @Override
    public void took(int fact, Row row) {
      members[fact].setRow(index, row);
      if (--left == 0) {
        offer = null;
      }
    }

    void fetch(Member member) {
      requireNonNull(fetcher)
          .accept(
              Arrays.binarySearch(
                  members, member, (one, other) -> Long.compare(other.inserted, one.inserted)));
    }
  }

  Reader(Pool pool, int index) {
    this.pool = pool;
    this.index = index;
    node = pool.port.nodes.get(index);
  }

  void connect(Source.Intake own) {
    intake = own;
  }

  boolean hasTaken(long time) {
    return time <= taken;
  }

  /** Takes an update that its member does not show yet, and tells whether it is the only one. */
  boolean stageUpdate(Member member) {
    if (member.inserted > taken || member.updated > taken) {
      return false;
    }
    updated = updated != null ? updated : new ArrayList<>();
    updated.add(member);
    return ++updates == 1;
  }

  /** Takes a delete, and tells whether no other was waiting. */
  boolean stageDelete(Member member) {
    if (member.inserted > taken) {
      return deletes == 0;
    }
    updates -= member.updated > taken ? 1 : 0;
    deleted = deleted != null ? deleted : new ArrayList<>();
    deleted.add(member);
    return ++deletes == 1;
  }

  void touch(Member member) {
    if (member.inserted <= taken) {
      requireNonNull(intake).touch(rowOf(member), this);
    }
  }

  @Override
  public Source.Change of(Object handle) {
    if ((updates | deletes) == 0) {
      return Source.Change.NONE;
    }
    Member member =
        ((InternalFactHandle) handle).getLinkedTuples() instanceof Memberships own
            ? own.joins
            : null;
    while (member != null && member.pool != pool) {
      member = member.sibling;
    }
    if (member == null || member.inserted > taken) {
      return Source.Change.DELETE;
    }
    return member.updated > taken ? Source.Change.UPDATE : Source.Change.NONE;
  }

  private Row rowOf(Member member) {
    if (offer != null && member.rowIn(index) == null) {
      offer.fetch(member);
    }
    return requireNonNull(member.rowIn(index));
  }

  @Override
  public void run() {
    Member newest = pool.newest();
    boolean inserts = newest != null && newest.inserted > taken;
    if (successor != null) {
      successor.run();
    } else if (inserts || (updates | deletes) != 0) {
      Source.Intake to = requireNonNull(intake);
      to.begin();
      if (deletes > 0) {
        takeDeletes(to, requireNonNull(deleted));
      }
      if (updated != null && !updated.isEmpty()) {
        takeUpdates(to, updated);
      }
      if (inserts) {
        takeInserts(to);
      }
      taken = pool.catchUp();
    }
  }

  private void takeDeletes(Source.Intake to, List<Member> members) {
    for (int i = members.size() - 1; i >= 0; i--) {
      Member member = members.get(i);
      to.delete(rowOf(member), pool.router.causeOf(member.context));
      member.setRow(index, null);
    }
    held -= deletes;
    deletes = 0;
    deleted = emptied(members);
  }

  private void takeUpdates(Source.Intake to, List<Member> members) {
    for (int i = members.size() - 1; i >= 0; i--) {
      Member member = members.get(i);
      if (member.updated != DELETED) {
        to.update(rowOf(member), pool.router.causeOf(member.context));
      }
    }
    updates = 0;
    updated = emptied(members);
  }

  /** A list that has grown is let go, so that a session shrinks with its facts. */
  private static @Nullable List<Member> emptied(List<Member> members) {
    if (members.size() > 8) {
      return null;
    }
    members.clear();
    return members;
  }

  private void takeInserts(Source.Intake to) {
    if (held > 0 || !to.defers(pool.size()) || !defer(to)) {
      for (Member member = pool.newest();
          member != null && member.inserted > taken;
          member = member.older) {
        member.setRow(index, to.insert(member.handle, pool.router.causeOf(member.context)));
      }
    }
    held = pool.size();
    if (!pool.port.root && node instanceof NotNode) {
      // When a rule is evaluated depends on this, and so does which changes it sees together.
      Segments.Input not = pool.port.inputs[index];
      pool.router.linkingOf(not).block(not);
    }
  }

  private boolean defer(Source.Intake to) {
    Offer lot = new Offer();
    lot.fetcher = to.defer(lot);
    offer = lot.fetcher != null ? lot : null;
    return offer != null;
  }

  /**
   * Stages in Drools' own list what waits here, and leaves the pattern to that from now on.
   *
   * @param members those of the pool, newest first
   * @param tuples gives the tuples of a member
   */
  void restage(Member[] members, Function<Member, TupleImpl[]> tuples) {
    Router router = pool.router;
    NodeSource source = new NodeSource(node, pool.port.root, false);
    if (intake != null) {
      successor = source.drainInto(router, intake);
    }
    // A rule can be removed behind the back of a session that its KieBase does not list.
    TupleSets staged =
        members.length + deletes == 0 || node.getLeftTupleSource() == null
            ? null
            : source.staged(router.session);
    if (staged == null) {
      return;
    }
    for (int i = members.length - 1; i >= 0; i--) {
      TupleImpl tuple = tuples.apply(members[i])[index];
      if (members[i].inserted > taken) {
        staged.addInsert(tuple);
      } else {
        source.bind(tuple, rowOf(members[i]), router.session);
      }
    }
    for (Member member : updated != null ? updated : List.<Member>of()) {
      if (member.updated != DELETED) {
        staged.addUpdate(tuples.apply(member)[index]);
      }
    }
    for (Member member : deleted != null ? deleted : List.<Member>of()) {
      TupleImpl tuple = tuples.apply(member)[index];
      source.bind(tuple, rowOf(member), router.session);
      staged.addDelete(tuple);
    }
    updated = null;
    deleted = null;
  }
}
