package dev.corgi.kie.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.jspecify.annotations.Nullable;

/** What the callbacks of a graph see of a session. */
final class Host {
  final ReteEvaluator session;

  /** The facts to read once in place of what Drools stages, or null to follow the session. */
  final @Nullable Function<NodeSource, List<InternalFactHandle>> snapshot;

  /** Whether causes must remember their fact's recency, for lock-on-active. */
  boolean stampsCauses;

  /** Whether the current evaluation has taken a new fact for a first pattern. */
  boolean tookRoots;

  /** The roots of query calls that end with the call, and how to take them back. */
  final List<Runnable> calls = new ArrayList<>(0);

  Host(ReteEvaluator session, @Nullable Function<NodeSource, List<InternalFactHandle>> snapshot) {
    this.session = session;
    this.snapshot = snapshot;
  }
}
