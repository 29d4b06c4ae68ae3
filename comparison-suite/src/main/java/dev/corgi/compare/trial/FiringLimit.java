package dev.corgi.compare.trial;

import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;

/** Stops a run after some firings, however a scenario fires. */
final class FiringLimit extends DefaultAgendaEventListener {
  private long left;

  private static final class Reached extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private FiringLimit(long limit) {
    left = limit;
  }

  /**
   * Runs a script and fires what is left. Returns false if the limit cut that short.
   *
   * @param observe adds the listeners that are to hear only of the firings within the limit
   */
  static boolean run(
      KieSession session, Consumer<KieSession> script, long limit, Runnable observe) {
    session.addEventListener(new FiringLimit(limit));
    observe.run();
    try {
      script.accept(session);
      if (!LiveFacts.isDisposed(session)) {
        session.fireAllRules();
      }
      return true;
    } catch (RuntimeException e) {
      if (ExceptionUtils.indexOfType(e, Reached.class) < 0) {
        throw e;
      }
      return false;
    }
  }

  @Override
  public void beforeMatchFired(BeforeMatchFiredEvent event) {
    if (left-- <= 0) {
      throw new Reached();
    }
  }
}
