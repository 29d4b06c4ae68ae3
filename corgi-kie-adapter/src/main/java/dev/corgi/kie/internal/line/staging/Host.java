package dev.corgi.kie.internal.line.staging;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** What the callbacks of a graph see of a session. */
public final class Host {
  public final ReteEvaluator session;

  /** Where unannounced changes are reported, or null if none is looked for. */
  public final @Nullable Warnings watching;

  /** The facts to read once in place of what Drools stages, or null to follow the session. */
  final @Nullable Function<NodeSource, List<InternalFactHandle>> snapshot;

  // Owned by NodeSource.
  boolean tookRoots;
  final List<Runnable> calls = new ArrayList<>(0);

  private boolean stampsCauses;

  public Host(
      ReteEvaluator session,
      @Nullable Warnings watching,
      @Nullable Function<NodeSource, List<InternalFactHandle>> snapshot) {
    this.session = session;
    this.watching = watching;
    this.snapshot = snapshot;
  }

  /** Sets whether causes must remember their fact's recency, for lock-on-active. */
  public void setStampsCauses(boolean stamps) {
    stampsCauses = stamps;
  }

  Object causeOf(TupleImpl tuple) {
    return Cause.of(tuple.getPropagationContext(), stampsCauses);
  }

  public void beginEvaluation() {
    tookRoots = false;
  }

  /** Takes back the roots of the query calls that end with the call. */
  public void endCalls() {
    for (int i = 0; i < calls.size(); i++) {
      calls.get(i).run();
    }
    calls.clear();
  }
}
