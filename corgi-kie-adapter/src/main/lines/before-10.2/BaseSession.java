package dev.corgi.kie.internal.line.own;

import org.drools.core.SessionConfiguration;
import org.drools.core.common.NodeMemories;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.kie.api.runtime.Environment;

/**
 * A KieSession. It keeps nothing that is built on its memories, and has no evaluator to replace.
 */
@SuppressWarnings({"serial", "unchecked"}) // Both are inherited.
public abstract class BaseSession extends StatefulKnowledgeSessionImpl {
  protected BaseSession(
      long id, InternalKnowledgeBase base, SessionConfiguration config, Environment environment) {
    super(id, base, true, config, environment);
  }

  protected final void use(NodeMemories memories) {}

  protected final void use(Evaluator own) {}
}
