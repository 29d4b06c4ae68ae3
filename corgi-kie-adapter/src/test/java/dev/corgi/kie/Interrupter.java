package dev.corgi.kie;

import dev.corgi.kie.internal.agenda.Surroundings;
import java.lang.reflect.Field;
import java.util.function.BooleanSupplier;
import org.drools.core.common.ReteEvaluator;
import org.kie.api.runtime.KieSession;

/** Halts a session on CORGI at a chosen point of its work, where the product goes by the clock. */
final class Interrupter implements BooleanSupplier {
  private final KieSession session;
  private long checksLeft = Long.MAX_VALUE;

  Interrupter(KieSession session) {
    this.session = session;
    try {
      Object engine = ((ReteEvaluator) session).getRuleNetworkEvaluator();
      Field shared = engine.getClass().getDeclaredField("surroundings");
      shared.setAccessible(true);
      Object environment = ((Surroundings) shared.get(engine)).memory().environment();
      Field interrupted = environment.getClass().getDeclaredField("interrupted");
      interrupted.setAccessible(true);
      interrupted.set(environment, this);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  /** Fires until the matcher has asked so many times whether to stop. */
  int fireFor(long checks) {
    checksLeft = checks;
    int fired = session.fireAllRules();
    checksLeft = Long.MAX_VALUE;
    return fired;
  }

  @Override
  public boolean getAsBoolean() {
    if (--checksLeft == 0) {
      session.halt();
    }
    return checksLeft <= 0;
  }
}
