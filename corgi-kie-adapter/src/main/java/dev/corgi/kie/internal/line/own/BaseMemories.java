package dev.corgi.kie.internal.line.own;

import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.jspecify.annotations.Nullable;

/** Node memories that are kept in Drools' own. */
public class BaseMemories implements NodeMemories {
  private final NodeMemories stock;

  protected BaseMemories(NodeMemories stock, ReteEvaluator session, Evaluations.Owner owner) {
    this.stock = stock;
  }

  @Override
  public <T extends Memory> T getNodeMemory(MemoryFactory<T> node) {
    return stock.getNodeMemory(node);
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
  public final void resetAllMemories() {
    stock.resetAllMemories();
  }
}
