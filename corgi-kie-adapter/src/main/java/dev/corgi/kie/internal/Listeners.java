package dev.corgi.kie.internal;

import java.util.List;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.event.AgendaEventSupport;
import org.kie.api.event.rule.AgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.event.rule.MatchCreatedEvent;

/** Tells whether a session has listeners that could see that matches are made late or not kept. */
final class Listeners {
  private static final ClassValue<Boolean> WATCHES_MATCHES =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return overrides(type, "matchCreated", MatchCreatedEvent.class)
              || overrides(type, "matchCancelled", MatchCancelledEvent.class);
        }
      };

  private Listeners() {}

  static boolean watchMatches(ReteEvaluator session) {
    AgendaEventSupport support = session.getActivationsManager().getAgendaEventSupport();
    List<AgendaEventListener> listeners = support.getEventListeners();
    for (int i = 0; !listeners.isEmpty() && i < listeners.size(); i++) {
      if (WATCHES_MATCHES.get(listeners.get(i).getClass())) {
        return true;
      }
    }
    return false;
  }

  static boolean watchFiredMatches(ReteEvaluator session) {
    return !session.getRuleEventSupport().getEventListeners().isEmpty();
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
