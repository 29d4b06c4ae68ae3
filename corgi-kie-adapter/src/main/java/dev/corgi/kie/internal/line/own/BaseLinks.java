package dev.corgi.kie.internal.line.own;

import java.util.function.Consumer;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.RightTuple;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** The tuples of a fact handle, with one method for both lists. */
@SuppressWarnings("serial")
public abstract class BaseLinks extends DefaultFactHandle.SingleLinkedTuples {
  /** Visits the tuples of its first patterns, or those of the others. */
  protected abstract void visit(boolean root, Consumer<TupleImpl> action);

  protected final @Nullable TupleImpl first(boolean root) {
    return root ? getFirstLeftTuple(0) : getFirstRightTuple(0);
  }

  @Override
  public final void forEachRightTuple(Consumer<TupleImpl> action) {
    visit(false, action);
  }

  @Override
  public final void forEachLeftTuple(Consumer<TupleImpl> action) {
    visit(true, action);
  }

  /** A tuple of no node, which learns why a fact is being deleted. */
  public static final class Witness extends RightTuple {
    private @Nullable PropagationContext heard;

    /** Returns null if an action is not that of a delete. */
    public @Nullable PropagationContext contextOf(Consumer<TupleImpl> action) {
      action.accept(this);
      PropagationContext context = heard;
      heard = null;
      return context;
    }

    @Override
    public void retractTuple(PropagationContext context, ReteEvaluator session) {
      heard = context;
    }
  }
}
