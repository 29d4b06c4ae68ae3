package dev.corgi.kie.internal.line.session;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.agenda.CorgiAgenda;
import dev.corgi.kie.internal.line.agenda.Halt;
import dev.corgi.kie.internal.line.drools.StockCopy;
import dev.corgi.kie.internal.line.own.BaseSession;
import dev.corgi.kie.internal.line.plan.KieBasePlan;
import dev.corgi.kie.internal.line.routing.Router;
import dev.corgi.kie.internal.settings.Options;
import java.util.concurrent.locks.Lock;
import org.drools.core.SessionConfiguration;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.NodeMemories;
import org.drools.core.reteoo.BetaNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.Environment;

/**
 * A KieSession whose paths a {@link SessionEngine} evaluates. It is public so that its methods can
 * be called by reflection.
 */
@SuppressWarnings({"serial", "unchecked"}) // Both are inherited.
public final class CorgiSession extends BaseSession implements CorgiAgenda.Halting {
  // Both are null while the superclass is being constructed.
  private final transient @Nullable SessionEngine engine;
  private final transient @Nullable LazyMemories memories;

  CorgiSession(
      long id,
      InternalKnowledgeBase base,
      SessionConfiguration config,
      Environment environment,
      Options options,
      KieBasePlan plan) {
    super(id, base, config, environment);
    memories = new LazyMemories(super.getNodeMemories(), this, this, this::isOnCorgi);
    use(memories);
    engine = new SessionEngine(this, plan, options);
    use(engine.evaluator);
  }

  private boolean isOnCorgi(BetaNode node) {
    return requireNonNull(engine).placements().isOnCorgi(node);
  }

  @Override
  public @Nullable SessionEngine evaluations() {
    return engine;
  }

  @Override
  public @Nullable Router router() {
    return engine == null ? null : engine.host;
  }

  @Override
  public Halt halting() {
    return requireNonNull(engine).halt;
  }

  @Override
  public <T extends Memory> T getNodeMemory(MemoryFactory<T> node) {
    return memories != null ? memories.getNodeMemory(node) : super.getNodeMemory(node);
  }

  @Override
  public NodeMemories getNodeMemories() {
    return memories != null ? memories : super.getNodeMemories();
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

  private Object writeReplace() {
    prepareForMarshalling();
    return StockCopy.of(this);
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
