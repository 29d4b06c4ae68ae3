package dev.corgi.kie.internal.session;

import java.util.function.Predicate;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.NotNode;
import org.jspecify.annotations.Nullable;

/**
 * The node memories of a session, which cost little for rules that get no facts.
 *
 * <p>Drools builds a rule's segments when any of its patterns first gets a fact, and with many
 * rules that is most of the time of a short session. No rule can be linked before its first pattern
 * is, so here the link of a later pattern waits in the {@link RootMemory} until then.
 */
final class LazyMemories implements NodeMemories {
  private final NodeMemories stock;
  private final Predicate<BetaNode> isOnCorgi;
  private boolean defers = true;

  LazyMemories(NodeMemories stock, Predicate<BetaNode> isOnCorgi) {
    this.stock = stock;
    this.isOnCorgi = isOnCorgi;
  }

  @Override
  @SuppressWarnings(
      "unchecked") // A node's memory is of the class that the node makes, or a subclass.
  public <T extends Memory> T getNodeMemory(MemoryFactory<T> node) {
    Memory known = stock.peekNodeMemory(node.getMemoryId());
    return (T) (known != null ? known : create(node));
  }

  private Memory create(MemoryFactory<?> node) {
    boolean own =
        node instanceof JoinNode
            || node instanceof NotNode
            || node instanceof ExistsNode
            || node instanceof LeftInputAdapterNode;
    return own ? stock.getNodeMemory(new Factory(node)) : stock.getNodeMemory(node);
  }

  /** Returns the memory of a node's first pattern if the node's link may wait there, or null. */
  @Nullable RootMemory emptyRootOf(BetaNode node) {
    // For an event Phreak evaluates even a rule that is not linked, and skips nodes that wait.
    if (!defers || !isOnCorgi.test(node)) {
      return null;
    }
    LeftTupleSource source = node.getLeftTupleSource();
    while (!(source instanceof LeftInputAdapterNode)) {
      source = source.getLeftTupleSource();
    }
    return getNodeMemory((LeftInputAdapterNode) source) instanceof RootMemory root
            && root.getCounter() == 0
        ? root
        : null;
  }

  /**
   * Makes every link that waits, and lets none wait again. EagerPhreakBuilder and the marshaller
   * find a node's facts through its segment.
   */
  void linkAll() {
    for (int id = 0; defers && id < length(); id++) {
      if (peekNodeMemory(id) instanceof RootMemory root) {
        root.linkWaiting();
      }
    }
    defers = false;
  }

  @Override
  @SuppressWarnings("rawtypes") // Inherited.
  public void clearNodeMemory(MemoryFactory node) {
    stock.clearNodeMemory(node);
  }

  @Override
  public void clear() {
    stock.clear();
  }

  @Override
  public @Nullable Memory peekNodeMemory(int memoryId) {
    return stock.peekNodeMemory(memoryId);
  }

  @Override
  public int length() {
    return stock.length();
  }

  @Override
  public void resetAllMemories() {
    stock.resetAllMemories();
  }

  /** Makes a node's memory in its place. */
  private final class Factory implements MemoryFactory<Memory> {
    private final MemoryFactory<?> node;

    Factory(MemoryFactory<?> node) {
      this.node = node;
    }

    @Override
    public int getMemoryId() {
      return node.getMemoryId();
    }

    @Override
    public Memory createMemory(RuleBaseConfiguration config, ReteEvaluator session) {
      return node instanceof BetaNode beta
          ? new LazyBetaMemory(beta, config, LazyMemories.this)
          : new RootMemory();
    }
  }
}
