package dev.corgi.compare.trial;

import java.util.LinkedHashSet;
import java.util.Set;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Follows the facts of a session, so that they are known after a scenario has disposed of it. */
final class LiveFacts extends DefaultRuleRuntimeEventListener {
  final Set<FactHandle> handles = new LinkedHashSet<>();

  static boolean isDisposed(KieSession session) {
    return session instanceof StatefulKnowledgeSessionImpl plain && !plain.isAlive();
  }

  static void dispose(KieSession session) {
    if (!isDisposed(session)) {
      session.dispose();
    }
  }

  @Override
  public void objectInserted(ObjectInsertedEvent event) {
    handles.add(event.getFactHandle());
  }

  @Override
  public void objectDeleted(ObjectDeletedEvent event) {
    handles.remove(event.getFactHandle());
  }
}
