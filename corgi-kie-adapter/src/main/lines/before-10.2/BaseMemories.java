package dev.corgi.kie.internal.line.own;

import java.util.function.Supplier;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AbstractTerminalNode;
import org.jspecify.annotations.Nullable;
import org.kie.internal.runtime.StatefulKnowledgeSession;

/** Node memories that are kept in Drools' own, with a {@link WatchedPath} for each rule. */
public class BaseMemories implements NodeMemories {
  private final NodeMemories stock;
  private final ReteEvaluator session;
  private final Evaluations.Owner owner;

  protected BaseMemories(NodeMemories stock, ReteEvaluator session, Evaluations.Owner owner) {
    this.stock = stock;
    this.session = session;
    this.owner = owner;
  }

  @SuppressWarnings("unchecked") // A terminal node's memory is a PathMemory.
  public <T extends Memory> T getNodeMemory(MemoryFactory<T> node) {
    if (node instanceof AbstractTerminalNode end && peekNodeMemory(node.getMemoryId()) == null) {
      Supplier<Memory> watched =
          () -> AbstractTerminalNode.initPathMemory(end, new WatchedPath(end, session, owner));
      return (T)
          stock.getNodeMemory(new Substitute(node.getMemoryId(), config -> watched.get()), session);
    }
    return stock.getNodeMemory(node, session);
  }

  @Override
  public final <T extends Memory> T getNodeMemory(MemoryFactory<T> node, ReteEvaluator same) {
    return getNodeMemory(node);
  }

  @Override
  @SuppressWarnings("rawtypes") // Inherited.
  public final void clearNodeMemory(MemoryFactory node) {
    stock.clearNodeMemory(node);
  }

  @Override
  public final void clear() {
    stock.clear();
  }

  @Override
  public final @Nullable Memory peekNodeMemory(int memoryId) {
    return stock.peekNodeMemory(memoryId);
  }

  @Override
  public final int length() {
    return stock.length();
  }

  @Override
  public final void resetAllMemories(StatefulKnowledgeSession same) {
    stock.resetAllMemories(same);
  }
}
