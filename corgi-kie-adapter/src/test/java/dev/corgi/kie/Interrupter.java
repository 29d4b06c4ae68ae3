package dev.corgi.kie;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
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
      Method getter = engine.getClass().getDeclaredMethod("memory");
      getter.setAccessible(true);
      Object memory = getter.invoke(engine);
      Field interrupted = memory.getClass().getDeclaredField("interrupted");
      interrupted.setAccessible(true);
      interrupted.set(memory, this);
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
