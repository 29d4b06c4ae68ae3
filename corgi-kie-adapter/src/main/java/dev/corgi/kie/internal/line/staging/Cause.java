package dev.corgi.kie.internal.line.staging;

import dev.corgi.core.internal.graph.Row;
import org.drools.core.common.PhreakPropagationContext;
import org.drools.core.common.PropagationContext;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/**
 * A propagation context with the recency that its fact had when the change was taken. A fact's
 * recency moves on at its next update, but lock-on-active decides as of the evaluation.
 */
public record Cause(PropagationContext context, long recency) {
  static Object of(PropagationContext context, boolean stamped) {
    return stamped ? new Cause(context, liveRecency(context)) : context;
  }

  public static PropagationContext contextOf(Object cause) {
    if (cause instanceof PhreakPropagationContext usual) {
      return usual;
    }
    return cause instanceof Cause stamped ? stamped.context : (PropagationContext) cause;
  }

  /** Returns the recency that a cause's fact had when the session's own was at a number. */
  public static long recencyAt(Object cause, long sessionRecency) {
    long live = liveRecency(contextOf(cause));
    return live > sessionRecency && cause instanceof Cause stamped ? stamped.recency : live;
  }

  private static long liveRecency(PropagationContext context) {
    FactHandle handle = context.getFactHandle();
    return handle == null ? 0 : handle.getRecency();
  }

  /**
   * Returns the newest cause of a match, as Tuple.findMostRecentPropagationContext would: a
   * position without a fact handle counts only if it is last.
   */
  public static @Nullable Object newestOf(Row match) {
    Object newest = match.cause();
    long number = newest == null ? -1 : contextOf(newest).getPropagationNumber();
    for (Row row = match.parent(); row != null; row = row.parent()) {
      Object cause = row.cause();
      if (cause != null
          && row.value() != null
          && contextOf(cause).getPropagationNumber() > number) {
        newest = cause;
        number = contextOf(cause).getPropagationNumber();
      }
    }
    return newest;
  }
}
