package dev.corgi.kie.internal.session;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.plan.KieBasePlan;
import dev.corgi.kie.internal.settings.Options;
import java.util.concurrent.locks.Lock;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.SegmentMemorySupport;
import org.drools.core.phreak.RuleNetworkEvaluator;
import org.drools.core.phreak.SegmentMemorySupportImpl;
import org.drools.core.reteoo.BetaNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.Environment;

/** A KieSession whose network evaluator is a {@link SessionEngine}. */
@SuppressWarnings({"serial", "unchecked"}) // Both are inherited.
final class CorgiSession extends StatefulKnowledgeSessionImpl {
  // All three are null while the superclass is being constructed.
  private final transient @Nullable SessionEngine engine;
  private final transient @Nullable LazyMemories memories;
  private final transient @Nullable SegmentMemorySupport segments;

  CorgiSession(
      long id,
      InternalKnowledgeBase base,
      SessionConfiguration config,
      Environment environment,
      Options options,
      KieBasePlan plan) {
    super(id, base, true, config, environment);
    memories = new LazyMemories(super.getNodeMemories(), this::isOnCorgi);
    segments =
        new SegmentMemorySupportImpl(
            memories, base.getSegmentPrototypeRegistry(), getDefaultEntryPoint());
    engine = new SessionEngine(this, plan, options);
  }

  private boolean isOnCorgi(BetaNode node) {
    return requireNonNull(engine).placements().isOnCorgi(node);
  }

  @Override
  public RuleNetworkEvaluator getRuleNetworkEvaluator() {
    return engine != null ? engine : super.getRuleNetworkEvaluator();
  }

  @Override
  public <T extends Memory> T getNodeMemory(MemoryFactory<T> node) {
    return memories != null ? memories.getNodeMemory(node) : super.getNodeMemory(node);
  }

  @Override
  public NodeMemories getNodeMemories() {
    return memories != null ? memories : super.getNodeMemories();
  }

  @Override
  public SegmentMemorySupport getSegmentMemorySupport() {
    return segments != null ? segments : super.getSegmentMemorySupport();
  }

  /** A KieBase deactivates its sessions before it changes, and at no other time. */
  @Override
  public void deactivate() {
    super.deactivate();
    requireNonNull(engine).expectRuleChanges();
    requireNonNull(memories).linkAll();
  }

  @Override
  public boolean tryDeactivate() {
    boolean deactivated = super.tryDeactivate();
    if (deactivated) {
      requireNonNull(engine).expectRuleChanges();
      requireNonNull(memories).linkAll();
    }
    return deactivated;
  }

  /** Nothing in Drools asks for this lock but ProtobufOutputMarshaller, before it starts. */
  @Override
  public Lock getLock() {
    prepareForMarshalling();
    return super.getLock();
  }

  private void prepareForMarshalling() {
    requireNonNull(memories).linkAll();
    requireNonNull(engine).prepareForMarshalling();
  }

  @Override
  public void reset() {
    requireNonNull(engine).clear();
    super.reset();
  }

  /**
   * This is how a marshaller begins to read into a session, whose matches it puts in Phreak's
   * memories.
   */
  @Override
  public void reset(long handleId, long handleCounter, long propagationCounter) {
    requireNonNull(engine).clear();
    prepareForMarshalling();
    super.reset(handleId, handleCounter, propagationCounter);
  }
}
