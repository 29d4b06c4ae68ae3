package dev.corgi.kie.internal;

import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.JoinNode;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TupleMemory;
import org.jspecify.annotations.Nullable;

/**
 * The memory of a join, not or exists node, whose indexes are made only if Phreak asks for them.
 * Making them is a fifth of the time, and most of the heap, of a short session with many rules.
 */
final class LazyBetaMemory extends BetaMemory<Object> {
  private final BetaNode node;
  private final RuleBaseConfiguration config;
  private @Nullable BetaMemory<?> stock;

  private LazyBetaMemory(BetaNode node, RuleBaseConfiguration config) {
    super(null, null, null, node.getType());
    this.node = node;
    this.config = config;
  }

  /** Tells whether a node's memory is a plain BetaMemory. */
  static boolean serves(Object node) {
    return node instanceof JoinNode || node instanceof NotNode || node instanceof ExistsNode;
  }

  static MemoryFactory<Memory> factory(BetaNode node) {
    return new MemoryFactory<>() {
      @Override
      public int getMemoryId() {
        return node.getMemoryId();
      }

      @Override
      public Memory createMemory(RuleBaseConfiguration config, ReteEvaluator session) {
        return new LazyBetaMemory(node, config);
      }
    };
  }

  @Override
  public TupleMemory getRightTupleMemory() {
    TupleMemory hook = super.getRightTupleMemory();
    return hook != null ? hook : stock().getRightTupleMemory();
  }

  @Override
  public TupleMemory getLeftTupleMemory() {
    return stock().getLeftTupleMemory();
  }

  @Override
  public Object getContext() {
    return stock().getContext();
  }

  @Override
  public void reset() {
    super.reset();
    if (stock != null) {
      stock.reset();
    }
  }

  private BetaMemory<?> stock() {
    if (stock == null) {
      stock = node.getRawConstraints().createBetaMemory(config, node.getType());
    }
    return stock;
  }
}
