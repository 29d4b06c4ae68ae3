package dev.corgi.kie;

import dev.corgi.core.internal.match.BetaNetwork;
import java.lang.reflect.Field;
import java.util.function.BooleanSupplier;
import org.kie.api.runtime.KieSession;

/** Halts a session on CORGI at a chosen point of its work, where the product goes by the clock. */
public final class Interrupter implements BooleanSupplier {
  private final KieSession session;
  private long checksLeft = Long.MAX_VALUE;

  public Interrupter(KieSession session) {
    this.session = session;
    try {
      Object surroundings = read(read(session, "engine"), "surroundings");
      Object memory = surroundings.getClass().getMethod("memory").invoke(surroundings);
      Object environment = ((BetaNetwork) memory).environment();
      Field interrupted = environment.getClass().getDeclaredField("interrupted");
      interrupted.setAccessible(true);
      interrupted.set(environment, this);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  /** By name, because each line of Drools has its own copy of these classes. */
  private static Object read(Object owner, String name) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }

  /** Fires until the matcher has asked so many times whether to stop. */
  public int fireFor(long checks) {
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
