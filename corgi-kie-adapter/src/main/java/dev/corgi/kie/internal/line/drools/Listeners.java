package dev.corgi.kie.internal.line.drools;

import dev.corgi.kie.internal.seam.Fields;
import java.lang.invoke.VarHandle;
import org.drools.core.common.ActivationsManager;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.event.AbstractEventSupport;
import org.drools.core.event.AgendaEventSupport;
import org.kie.api.event.rule.AgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.event.rule.MatchCreatedEvent;

/** Tells whether a session has listeners that could see that matches are made late or not kept. */
public final class Listeners {
  private static final ClassValue<Boolean> WATCHES_MATCHES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return overrides(type, "matchCreated", MatchCreatedEvent.class)
              || overrides(type, "matchCancelled", MatchCancelledEvent.class);
        }
      };

  /** Asked at each firing, where the copy that getEventListeners makes would show. */
  private static final VarHandle HAS_LISTENERS =
      Fields.handle(AbstractEventSupport.class, "hasListeners");

  private Listeners() {}

  public static boolean watchMatches(ActivationsManager agenda) {
    AgendaEventSupport support = agenda.getAgendaEventSupport();
    if (hasListeners(support)) {
      for (AgendaEventListener listener : support.getEventListeners()) {
        if (WATCHES_MATCHES.get(listener.getClass())) {
          return true;
        }
      }
    }
    return false;
  }

  public static boolean watchFiredMatches(ReteEvaluator session) {
    return hasListeners(session.getRuleEventSupport());
  }

  private static boolean hasListeners(AbstractEventSupport<?> support) {
    return (boolean) HAS_LISTENERS.get(support);
  }

  private static boolean overrides(Class<?> type, String method, Class<?> event) {
    try {
      Class<?> declaring = type.getMethod(method, event).getDeclaringClass();
      return declaring != org.kie.api.event.rule.DefaultAgendaEventListener.class
          && declaring != org.drools.core.event.DefaultAgendaEventListener.class;
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(type + " is not an AgendaEventListener", e);
    }
  }
}
