package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.BaseLinks;
import dev.corgi.kie.internal.line.staging.NodeSource;
import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.reteoo.ObjectTypeNodeId;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/**
 * The pools that a fact is in, in the place where its handle keeps its tuples. Drools deletes a
 * fact by visiting those, right ones first, from several places; so this is where a delete shows.
 */
@SuppressWarnings("serial")
public final class Memberships extends BaseLinks {
  static final VarHandle LINKS = Fields.handle(DefaultFactHandle.class, "linkedTuples");

  // Each is in the order of the network. Owned by Walk.
  transient @Nullable Member roots;
  transient @Nullable Member joins;

  /** Whether a delete has visited the right side, and has yet to visit the left. */
  private transient boolean leaving;

  /** Gives a handle new ones, in place of its tuples. */
  static Memberships install(DefaultFactHandle handle) {
    Memberships own = new Memberships();
    LINKS.set(handle, (InternalFactHandle.LinkedTuples) own);
    return own;
  }

  /** Tells whether a fact has reached a pattern, by a route or as a tuple. */
  public static boolean reaches(InternalFactHandle handle, NodeSource source) {
    if (handle.getLinkedTuples() instanceof Memberships own) {
      for (Member member = source.root ? own.roots : own.joins;
          member != null;
          member = member.sibling) {
        if (member.pool.port.sinks.stream().anyMatch(node -> node == source.node)) {
          return true;
        }
      }
    }
    return source.tupleOf(handle) != null;
  }

  /** Drools' own clone would hold no member, and a delete through it would reach no rule. */
  @Override
  public DefaultFactHandle.SingleLinkedTuples clone() {
    Member root = roots;
    Member any = root != null ? root : joins;
    return any == null ? super.clone() : new ClonedLinks(any.handle);
  }

  boolean hasTuplesOfDrools() {
    return super.hasTuples();
  }

  @Override
  public boolean hasTuples() {
    return roots != null || joins != null || super.hasTuples();
  }

  @Override
  protected void visit(boolean root, Consumer<TupleImpl> action) {
    Member any = roots != null ? roots : joins;
    if (any != null && !leaving) {
      PropagationContext context = root ? null : any.pool.router.witness().contextOf(action);
      if (context == null) {
        // Somebody wants to see the tuples.
        any.pool.router.close();
      } else {
        beginToLeave(context);
      }
    }
    leaving &= !root && roots != null;
    for (TupleImpl tuple = first(root); tuple != null; ) {
      TupleImpl next = tuple.getHandleNext();
      leaveBefore(tuple.getInputOtnId(), root);
      action.accept(tuple);
      tuple = next;
    }
    leaveBefore(null, root);
  }

  private void beginToLeave(PropagationContext context) {
    leaving = true;
    for (Member member = roots; member != null; member = member.sibling) {
      member.context = context;
    }
    for (Member member = joins; member != null; member = member.sibling) {
      member.context = context;
    }
  }

  private void leaveBefore(@Nullable ObjectTypeNodeId place, boolean root) {
    for (Member member = root ? roots : joins;
        member != null && (place == null || member.pool.port.place.before(place));
        member = member.sibling) {
      if (root) {
        roots = member.sibling;
      } else {
        joins = member.sibling;
      }
      member.pool.delete(member, member.context);
    }
  }

  /** Puts Drools' tuples in the order of the network, which an update counts on. */
  void sort() {
    for (boolean root : new boolean[] {true, false}) {
      List<TupleImpl> tuples = new ArrayList<>();
      for (TupleImpl tuple = first(root); tuple != null; tuple = tuple.getHandleNext()) {
        tuples.add(tuple);
      }
      tuples.sort(
          Comparator.comparing(
              TupleImpl::getInputOtnId,
              (one, other) -> one.before(other) ? -1 : other.before(one) ? 1 : 0));
      if (root) {
        clearLeftTuples();
      } else {
        clearRightTuples();
      }
      tuples.forEach(TupleImpl::reAdd);
    }
  }
}
