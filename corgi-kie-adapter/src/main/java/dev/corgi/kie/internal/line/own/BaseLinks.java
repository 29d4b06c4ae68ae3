package dev.corgi.kie.internal.line.own;

import static java.util.Objects.requireNonNull;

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
  /** Has Drools delete the fact from its first patterns, or from the others. */
  protected abstract void retract(boolean root, Consumer<TupleImpl> retraction);

  protected final @Nullable TupleImpl first(boolean root) {
    return root ? getFirstLeftTuple(0) : getFirstRightTuple(0);
  }

  @Override
  public final void forEachRightTuple(Consumer<TupleImpl> action) {
    retract(false, action);
  }

  @Override
  public final void forEachLeftTuple(Consumer<TupleImpl> action) {
    retract(true, action);
  }

  /** A tuple of no node, which learns why a fact is being deleted. */
  public static final class Witness extends RightTuple {
    private @Nullable PropagationContext heard;

    public PropagationContext contextOf(Consumer<TupleImpl> retraction) {
      retraction.accept(this);
      PropagationContext context = requireNonNull(heard);
      heard = null;
      return context;
    }

    @Override
    public void retractTuple(PropagationContext context, ReteEvaluator session) {
      heard = context;
    }
  }
}
