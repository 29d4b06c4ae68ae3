package dev.corgi.kie.internal.line.own;

import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;

/** The memory of a beta node, whose context for constraints is that of another. */
public abstract class BaseBetaMemory extends BetaMemory<Object> {
  protected BaseBetaMemory(BetaNode node) {
    super(null, null, null, node.getType());
  }

  protected abstract BetaMemory<?> stock();

  @Override
  public final Object getContext() {
    return stock().getContext();
  }
}
