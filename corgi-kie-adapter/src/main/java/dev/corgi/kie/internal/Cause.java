package dev.corgi.kie.internal;

import dev.corgi.core.internal.match.Activation;
import org.drools.core.common.PhreakPropagationContext;
import org.drools.core.common.PropagationContext;
import org.drools.core.reteoo.ConditionalBranchNode;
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
    return stamped ? new Cause(context, liveRecency(context)) : context;
  }

  static PropagationContext contextOf(Object cause) {
    if (cause instanceof PhreakPropagationContext usual) {
      return usual;
    }
    return cause instanceof Cause stamped ? stamped.context : (PropagationContext) cause;
  }

  /** Returns the recency that a cause's fact had when the session's own was at a number. */
  static long recencyAt(Object cause, long sessionRecency) {
    long live = liveRecency(contextOf(cause));
    return live > sessionRecency && cause instanceof Cause stamped ? stamped.recency : live;
  }

  private static long liveRecency(PropagationContext context) {
    FactHandle handle = context.getFactHandle();
    return handle == null ? 0 : handle.getRecency();
  }

  /** Returns the cause that an update leaves on a match itself, or null if it keeps its old one. */
  static @Nullable Object ofLastNode(Activation match, LeftTupleNode[] nodes) {
    LeftTupleNode last = nodes[match.entries().length - 1];
    if (last instanceof ConditionalBranchNode
        || (last instanceof NotNode && Nodes.groupOf(last) == null)) {
      return null;
    }
    for (int position = match.entries().length - 1; position >= 0; position--) {
      Object own = match.cause(position);
      if (own != null) {
        return own;
      }
    }
    return null;
  }
}
