package dev.corgi.kie.internal.line.own;

import java.util.function.Consumer;
import org.drools.core.common.DefaultFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.RightTuple;
import org.drools.core.reteoo.RightTupleImpl;
import org.drools.core.reteoo.Tuple;
import org.jspecify.annotations.Nullable;

/** The tuples of a fact handle, with one method for both lists. */
@SuppressWarnings("serial")
public abstract class BaseLinks extends DefaultFactHandle.SingleLinkedTuples {
  /** Visits the tuples of its first patterns, or those of the others. */
  protected abstract void visit(boolean root, Consumer<Tuple> action);

  protected final @Nullable Tuple first(boolean root) {
    return root ? getFirstLeftTuple(0) : getFirstRightTuple(0);
  }

  @Override
  public final void forEachRightTuple(Consumer<RightTuple> action) {
    visit(false, tuple -> action.accept((RightTuple) tuple));
  }

  @Override
  public final void forEachLeftTuple(Consumer<LeftTuple> action) {
    visit(true, tuple -> action.accept((LeftTuple) tuple));
  }

  /** A tuple of no node, which learns why a fact is being deleted. */
  public static final class Witness extends RightTupleImpl {
    private @Nullable PropagationContext heard;

    /** Returns null if an action is not that of a delete. */
    public @Nullable PropagationContext contextOf(Consumer<Tuple> action) {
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
