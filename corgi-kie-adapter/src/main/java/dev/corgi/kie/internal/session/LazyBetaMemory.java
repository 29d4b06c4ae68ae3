package dev.corgi.kie.internal.session;

import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftTupleSource;
import org.drools.core.reteoo.NotNode;
import org.drools.core.reteoo.TupleMemory;
import org.jspecify.annotations.Nullable;

/**
 * The memory of a join, not or exists node. Its indexes are made only if Phreak asks for them, and
 * its first link can wait: see {@link LazyMemories}.
 */
final class LazyBetaMemory extends BetaMemory<Object> {
  private final BetaNode node;
  private final RuleBaseConfiguration config;
  private final LazyMemories memories;
  private @Nullable BetaMemory<?> stock;

  /** The session, while the node has facts and has not yet told its segment. */
  private @Nullable ReteEvaluator waitingIn;

  LazyBetaMemory(BetaNode node, RuleBaseConfiguration config, LazyMemories memories) {
    super(null, null, null, node.getType());
    this.node = node;
    this.config = config;
    this.memories = memories;
  }

  @Override
  public boolean linkNode(LeftTupleSource source, ReteEvaluator session, boolean notify) {
    linkIfWaiting();
    // NotRight asks for the segment in any case.
    RootMemory root =
        getSegmentMemory() == null && notify && !(node instanceof NotNode)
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

  @Override
  public boolean unlinkNode() {
    linkIfWaiting();
    return super.unlinkNode();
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
  public Object getContext() {
    return stock().getContext();
  }

  @Override
  public void reset() {
    super.reset();
    waitingIn = null;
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
