package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.BaseLinks;
import java.util.function.Consumer;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.TupleImpl;

/**
 * The tuples of a clone of a fact handle, such as GetFactHandleCommand returns, whose original has
 * {@link Memberships}. A delete through the clone goes on to the original.
 */
@SuppressWarnings("serial")
final class ClonedLinks extends BaseLinks {
  private final transient InternalFactHandle original;

  ClonedLinks(InternalFactHandle original) {
    this.original = original;
  }

  /** Gives the clone the tuples that it would have on Phreak. The routes must have been closed. */
  void replaceIn(InternalFactHandle clone) {
    Memberships.LINKS.set((DefaultFactHandle) clone, original.getLinkedTuples().clone());
  }

  @Override
  public DefaultFactHandle.SingleLinkedTuples clone() {
    return new ClonedLinks(original);
  }

  @Override
  public boolean hasTuples() {
    return original.hasMatches();
  }

  @Override
  @SuppressWarnings("UnnecessaryMethodReference") // Before Drools 10 the two take other types.
  protected void visit(boolean root, Consumer<TupleImpl> action) {
    if (root) {
      original.forEachLeftTuple(action::accept);
    } else {
      original.forEachRightTuple(action::accept);
    }
  }
}
