package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.Tuples;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.ModifyPreviousTuples;
import org.drools.core.reteoo.ObjectTypeNode;
import org.drools.core.reteoo.ObjectTypeNodeId;
import org.drools.core.reteoo.TupleImpl;
import org.drools.util.bitmask.BitMask;
import org.jspecify.annotations.Nullable;

/**
 * One insert or update on its way through the network. As in PropagationEntry.Update, the fact
 * leaves each place that it was in as soon as a later one of the same side is reached.
 */
final class Walk {
  private static final ModifyPreviousTuples NO_TUPLES =
      new ModifyPreviousTuples(new DefaultFactHandle.SingleLinkedTuples());

  final ReteEvaluator session;
  final DefaultFactHandle handle;
  final PropagationContext context;
  private final Router router;
  private Memberships memberships;
  private @Nullable Member lastRoot;
  private @Nullable Member lastJoin;

  // Where the fact was before its update, and has been neither seen nor taken out since.
  ModifyPreviousTuples tuples = NO_TUPLES;
  private @Nullable Member formerRoot;
  private @Nullable Member formerJoin;

  Walk(
      Router router,
      DefaultFactHandle handle,
      PropagationContext context,
      Memberships memberships) {
    this.router = router;
    this.handle = handle;
    this.context = context;
    this.memberships = memberships;
    session = router.session;
  }

  void insert(ObjectTypeNode[] types, Routes routes) {
    for (ObjectTypeNode type : types) {
      Route route = routes.of(type);
      if (route != null) {
        route.insert(this);
      } else {
        type.propagateAssert(handle, context, session);
      }
    }
  }

  void update(ObjectTypeNode[] types, Routes routes) {
    formerRoot = memberships.roots;
    formerJoin = memberships.joins;
    memberships.roots = null;
    memberships.joins = null;
    if (memberships.hasTuplesOfDrools()) {
      tuples = new ModifyPreviousTuples(memberships);
      memberships = Memberships.install(handle);
    }
    for (int i = 0; i < types.length; i++) {
      Route route = routes.of(types[i]);
      if (route != null) {
        context.adaptModificationMaskForObjectType(types[i].getObjectType(), session);
        route.update(this, false);
      } else {
        types[i].modifyObject(handle, tuples, context, session);
      }
      if (i + 1 < types.length) {
        ObjectTypeNodeId end = new ObjectTypeNodeId(types[i].getId() + 1, 0);
        leaveBefore(end, false);
        leaveBefore(end, true);
      }
    }
    leaveBefore(null, true);
    leaveBefore(null, false);
  }

  boolean changes(BitMask watched) {
    return context.getModificationMask().intersects(watched);
  }

  void enter(Route.Port port) {
    keep(router.poolOf(port).insert(handle, context), port.root);
  }

  void revisit(Route.Port port) {
    Member member = port.root ? formerRoot : formerJoin;
    if (member == null || member.pool.port != port || tuples != NO_TUPLES) {
      leaveBefore(port.place, port.root);
      member = port.root ? formerRoot : formerJoin;
    }
    if (member != null && member.pool.port == port) {
      pass(member, port.root);
      keep(member, port.root);
      if (changes(port.watched)) {
        member.pool.update(member, context);
      } else {
        member.pool.touch(member);
      }
    } else if (changes(port.watched)) {
      enter(port);
    }
  }

  /** Takes the fact out of its former places on one side, up to one or, for null, all of them. */
  void leaveBefore(@Nullable ObjectTypeNodeId place, boolean root) {
    while (true) {
      Member member = root ? formerRoot : formerJoin;
      TupleImpl tuple =
          tuples == NO_TUPLES ? null : root ? tuples.peekLeftTuple(0) : tuples.peekRightTuple(0);
      ObjectTypeNodeId own = member == null ? null : member.pool.port.place;
      if (member != null
          && isBefore(own, place)
          && (tuple == null || isBefore(own, tuple.getInputOtnId()))) {
        pass(member, root);
        member.pool.delete(member, context);
      } else if (tuple != null && isBefore(tuple.getInputOtnId(), place)) {
        Tuples.retractFirst(tuples, root, context, session);
      } else {
        return;
      }
    }
  }

  private static boolean isBefore(
      @Nullable ObjectTypeNodeId one, @Nullable ObjectTypeNodeId other) {
    return one == null || other == null || one.before(other);
  }

  private void pass(Member former, boolean root) {
    if (root) {
      formerRoot = former.sibling;
    } else {
      formerJoin = former.sibling;
    }
    former.sibling = null;
  }

  private void keep(Member member, boolean root) {
    Member last = root ? lastRoot : lastJoin;
    if (last != null) {
      last.sibling = member;
    } else if (root) {
      memberships.roots = member;
    } else {
      memberships.joins = member;
    }
    if (root) {
      lastRoot = member;
    } else {
      lastJoin = member;
    }
  }
}
