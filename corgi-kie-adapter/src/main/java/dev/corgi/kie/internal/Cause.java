package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.Activation;
import org.drools.core.common.PhreakPropagationContext;
import org.drools.core.common.PropagationContext;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.NotNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/**
 * A propagation context with the recency that its fact had when the change was taken. A fact's
 * recency moves on at its next update, but lock-on-active decides as of the evaluation.
 */
record Cause(PropagationContext context, long recency) {
  static Object of(PropagationContext context, boolean stamped) {
    return stamped ? new Cause(context, recencyOf(context)) : context;
  }

  static PropagationContext contextOf(Object cause) {
    if (cause instanceof PhreakPropagationContext usual) {
      return usual;
    }
    return cause instanceof Cause stamped ? stamped.context : (PropagationContext) cause;
  }

  static long recencyOf(Object cause) {
    if (cause instanceof Cause stamped) {
      return stamped.recency;
    }
    FactHandle handle = ((PropagationContext) cause).getFactHandle();
    return handle == null ? 0 : handle.getRecency();
  }

  static @Nullable Object newer(@Nullable Object one, @Nullable Object other) {
    return one == null
            || (other != null
                && contextOf(other).getPropagationNumber() >= contextOf(one).getPropagationNumber())
        ? other
        : one;
  }

  /**
   * Returns the newest cause of a match, as Tuple.findMostRecentPropagationContext would: a
   * position without a fact handle counts only if it is last, or through a later one that inherits
   * from it.
   */
  static @Nullable Object newest(Activation match, boolean[] hasHandle) {
    Object inherited = null;
    Object newest = null;
    long newestNumber = -1;
    int last = match.entries().length - 1;
    for (int position = 0; position <= last; position++) {
      Object own = match.cause(position);
      inherited = own != null ? own : inherited;
      if (inherited != null && (hasHandle[position] || position == last)) {
        long number = contextOf(inherited).getPropagationNumber();
        if (number >= newestNumber) {
          newest = inherited;
          newestNumber = number;
        }
      }
    }
    return newest;
  }

  /** Returns the cause that an update leaves on a match itself, or null if it keeps its old one. */
  static @Nullable Object ofLastNode(Activation match, LeftTupleNode[] nodes) {
    Object cause = null;
    for (int position = match.entries().length - 1; position >= 0; position--) {
      if (nodes[position] instanceof NotNode && Nodes.groupOf(nodes[position]) == null) {
        break;
      }
      Object own = match.cause(position);
      cause = newer(own, cause);
      // An accumulate whose facts have not changed hands on the cause of its prefix.
      if (own != null && !(nodes[position] instanceof AccumulateNode)) {
        break;
      }
    }
    return cause;
  }
}
