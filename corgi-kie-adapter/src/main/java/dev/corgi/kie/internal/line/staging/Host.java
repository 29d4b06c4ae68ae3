package dev.corgi.kie.internal.line.staging;

import dev.corgi.core.internal.graph.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.FromNode;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** What the callbacks of a graph see of a session. */
public class Host {
  public final ReteEvaluator session;

  /** Where unannounced changes are reported, or null if none is looked for. */
  public final @Nullable Warnings watching;

  /** The facts to read once in place of what Drools stages, or null to follow the session. */
  private final @Nullable Function<NodeSource, List<InternalFactHandle>> snapshot;

  // Owned by whatever reads the staged lists.
  public boolean tookRoots;
  public final List<Runnable> calls = new ArrayList<>(0);

  final List<BetaMemory<?>> hooked = new ArrayList<>(0);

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

  /** Returns the task that reports a pattern's changes. */
  protected Runnable connect(NodeSource source, Source.Intake intake) {
    Function<NodeSource, List<InternalFactHandle>> facts = snapshot;
    return facts == null
        ? source.drainInto(this, intake)
        : () -> facts.apply(source).forEach(handle -> intake.insert(handle, null));
  }

  /** Returns a new handle for the result of an accumulate. */
  public InternalFactHandle newHandle(@Nullable Object result) {
    return session.createFactHandle(result, null, null);
  }

  /** Returns the handle of a value that a {@code from} has yielded. */
  public InternalFactHandle handleFrom(FromNode<?> node, Object value) {
    return node.createFactHandle(session, value);
  }

  public final boolean stampsCauses() {
    return stampsCauses;
  }

  public final Object causeOf(TupleImpl tuple) {
    return causeOf(tuple.getPropagationContext());
  }

  public final Object causeOf(PropagationContext context) {
    return Cause.of(context, stampsCauses);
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

  /** Gives each node that has got a {@link ReorderHook} its own memory back. */
  public void unhook() {
    hooked.forEach(ReorderHook::uninstall);
    hooked.clear();
  }
}
