package dev.corgi.kie.internal.line.agenda;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.match.BetaNetwork;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.routing.Router;
import dev.corgi.kie.internal.line.routing.Routes;
import dev.corgi.kie.internal.settings.Options;
import java.util.Collection;
import java.util.function.Supplier;
import org.drools.core.common.PhreakPropagationContext;
import org.drools.core.common.PropagationContext;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.TupleImpl;
import org.jspecify.annotations.Nullable;

/** What the runs of one session share. */
public final class Surroundings {

  public final Router host;
  public final Options options;
  public final Halt halt = new Halt();
  final KieBasePlan plan;
  private final Collection<Run> runs;
  private @Nullable BetaNetwork memory;
  private boolean watched;

  public Surroundings(
      ReteEvaluator session,
      KieBasePlan plan,
      Options options,
      Supplier<@Nullable Routes> routes,
      Collection<Run> runs) {
    this.runs = runs;
    this.plan = plan;
    this.options = options;
    host = new Router(session, options.announced() ? null : plan.warnings, routes);
  }

  public BetaNetwork memory() {
    if (memory == null) {
      memory = new BetaNetwork(new Environment(host, options.policy(), halt::interrupts));
    }
    return memory;
  }

  /**
   * Notes whether a listener hears of matches. All runs prepare at once, as one may evaluate the
   * joins of another.
   */
  void setWatched(boolean now) {
    boolean begins = now && !watched;
    watched = now;
    if (begins) {
      runs.forEach(Run::catchUp);
    }
  }

  /** Forgets all facts, and the network too unless its runs are kept. */
  public void clear(boolean keepsNetwork) {
    host.endCalls();
    host.unhook();
    host.clear();
    memory = keepsNetwork ? memory : null;
  }

  /** Returns a context for a match whose own has been let go. */
  public static PropagationContext noCause(TupleImpl match) {
    return new PhreakPropagationContext(
        0,
        PropagationContext.Type.RULE_ADDITION,
        null,
        null,
        Tuples.handleOf(match.getRootTuple()));
  }
}
