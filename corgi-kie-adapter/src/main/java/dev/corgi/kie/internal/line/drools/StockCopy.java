package dev.corgi.kie.internal.line.drools;

import dev.corgi.kie.internal.seam.Fields;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;

/**
 * What Java serializes in the place of a KieSession, so that the stream names none of CORGI's
 * classes.
 */
public final class StockCopy {
  private StockCopy() {}

  /** Returns a KieSession of Drools' own class that shares all the state of another. */
  public static Object of(StatefulKnowledgeSessionImpl session) {
    StatefulKnowledgeSessionImpl copy = new StatefulKnowledgeSessionImpl();
    Fields.copy(session, copy);
    return copy;
  }
}
