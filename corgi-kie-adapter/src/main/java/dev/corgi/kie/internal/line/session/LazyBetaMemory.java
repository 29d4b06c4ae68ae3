package dev.corgi.kie.internal.line.session;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.BaseBetaMemory;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TupleMemory;
import org.jspecify.annotations.Nullable;

/**
 * The memory of a beta node. Its indexes are made only if Phreak asks for them, and its first link
 * can wait: see {@link LazyMemories}.
 */
final class LazyBetaMemory extends BaseBetaMemory {
  private final BetaNode node;
  private final RuleBaseConfiguration config;
  private final LazyMemories memories;
  private @Nullable BetaMemory<?> stock;

  /** The session, while the node has facts and has not yet told its segment. */
  private @Nullable ReteEvaluator waitingIn;

  LazyBetaMemory(BetaNode node, RuleBaseConfiguration config, LazyMemories memories) {
    super(node);
    this.node = node;
    this.config = config;
    this.memories = memories;
  }

  @Override
  public boolean linkNode(LeftTupleSource source, ReteEvaluator session, boolean notify) {
    linkIfWaiting();
    // A not asks for its segment in any case, and a nested group unlinks its reader unannounced.
    RootMemory root =
        getSegmentMemory() == null
                && notify
                && !(node instanceof NotNode)
                && Nodes.groupOf(node) == null
            ? memories.emptyRootOf(node)
            : null;
    if (root == null) {
      return super.linkNode(source, session, notify);
    }
    waitingIn = session;
    root.await(this);
    return false;
  }

  void linkIfWaiting() {
    ReteEvaluator session = waitingIn;
    if (session != null) {
      waitingIn = null;
      super.linkNode(node, session, true);
    }
  }

  /** A node counts a fact out just before it unlinks itself or marks itself dirty. */
  @Override
  public int getAndDecCounter() {
    linkIfWaiting();
    return super.getAndDecCounter();
  }

  @Override
  public boolean setNodeDirty(LeftTupleSource source, ReteEvaluator session, boolean notify) {
    linkIfWaiting();
    return super.setNodeDirty(source, session, notify);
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
  public void reset() {
    super.reset();
    waitingIn = null;
    if (stock != null) {
      stock.reset();
    }
  }

  @Override
  protected BetaMemory<?> stock() {
    if (stock == null) {
      stock = node.getRawConstraints().createBetaMemory(config, node.getType());
    }
    return stock;
  }
}
