package dev.corgi.kie.internal.line.own;

import org.drools.core.SessionConfiguration;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.SegmentMemorySupport;
import org.drools.core.phreak.RuleNetworkEvaluator;
import org.drools.core.phreak.SegmentMemorySupportImpl;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.Environment;

/** A KieSession whose segments are built on its own memories, and which has its own evaluator. */
@SuppressWarnings({"serial", "unchecked"}) // Both are inherited.
public abstract class BaseSession extends StatefulKnowledgeSessionImpl {
  private transient @Nullable SegmentMemorySupport segments;
  private transient @Nullable Evaluator evaluator;

  protected BaseSession(
      long id, InternalKnowledgeBase base, SessionConfiguration config, Environment environment) {
    super(id, base, true, config, environment);
  }

  protected final void use(NodeMemories memories) {
    segments =
        new SegmentMemorySupportImpl(
            memories, getKnowledgeBase().getSegmentPrototypeRegistry(), getDefaultEntryPoint());
  }

  protected final void use(Evaluator own) {
    evaluator = own;
  }

  @Override
  public final SegmentMemorySupport getSegmentMemorySupport() {
    return segments != null ? segments : super.getSegmentMemorySupport();
  }

  @Override
  public final RuleNetworkEvaluator getRuleNetworkEvaluator() {
    return evaluator != null ? evaluator : super.getRuleNetworkEvaluator();
  }
}
