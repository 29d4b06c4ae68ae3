package dev.corgi.kie.internal.line.routing;

import dev.corgi.kie.internal.line.own.Inputs;
import dev.corgi.kie.internal.line.own.Network;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.BetaMemory;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.LeftInputAdapterNode;
import org.drools.core.reteoo.LeftInputAdapterNode.LiaNodeMemory;
import org.drools.core.reteoo.NotNode;

/** Linking in Drools' own memories. These count one fact for a pool that has any. */
final class PhreakLinking implements Linking {
  private final ReteEvaluator session;

  PhreakLinking(ReteEvaluator session) {
    this.session = session;
  }

  private BetaMemory<?> memoryOf(BetaNode node) {
    return BetaNode.getBetaMemory(node, session);
  }

  @Override
  public void link(Segments.Input input, boolean queues) {
    if (input.node() instanceof BetaNode node) {
      memoryOf(node).linkNode(node, session, queues);
    } else {
      LiaNodeMemory memory = Inputs.open((LeftInputAdapterNode) input.node(), session);
      memory.getAndIncreaseCounter();
      Inputs.link(memory, session);
    }
  }

  @Override
  public void setDirty(Segments.Input input, boolean queues) {
    if (input.node() instanceof BetaNode node) {
      memoryOf(node).setNodeDirty(node, session, queues);
    } else {
      Inputs.setDirty(session.getNodeMemory((LeftInputAdapterNode) input.node()), session);
    }
  }

  @Override
  public void unlink(Segments.Input input) {
    if (input.node() instanceof BetaNode node) {
      BetaMemory<?> memory = memoryOf(node);
      // Counting out makes a link that has been put off.
      memory.setCounter(1);
      memory.getAndDecCounter();
      Inputs.unlink(memory, session);
    } else {
      LiaNodeMemory memory = session.getNodeMemory((LeftInputAdapterNode) input.node());
      memory.getAndDecreaseCounter();
      Inputs.unlink(memory, session);
    }
  }

  @Override
  public void block(Segments.Input not) {
    NotNode node = (NotNode) not.node();
    Network.unlink(node, memoryOf(node), session);
  }
}
