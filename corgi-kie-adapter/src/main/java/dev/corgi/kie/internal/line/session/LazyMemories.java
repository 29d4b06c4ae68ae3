package dev.corgi.kie.internal.line.session;

import dev.corgi.kie.internal.line.own.BaseMemories;
import dev.corgi.kie.internal.line.own.Evaluations;
import dev.corgi.kie.internal.line.own.Substitute;
import java.util.function.Predicate;
import org.drools.base.rule.Accumulate;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.Memory;
import org.drools.core.common.MemoryFactory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AccumulateNode;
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
final class LazyMemories extends BaseMemories {
  private final Predicate<BetaNode> isOnCorgi;
  private boolean defers = true;

  LazyMemories(
      NodeMemories stock,
      ReteEvaluator session,
      Evaluations.Owner owner,
      Predicate<BetaNode> isOnCorgi) {
    super(stock, session, owner);
    this.isOnCorgi = isOnCorgi;
  }

  @Override
  @SuppressWarnings(
      "unchecked") // A node's memory is of the class that the node makes, or a subclass.
  public <T extends Memory> T getNodeMemory(MemoryFactory<T> node) {
    int id = node.getMemoryId();
    Memory known = peekNodeMemory(id);
    return (T) (known != null ? known : create(node, id));
  }

  private Memory create(MemoryFactory<?> node, int id) {
    if (node instanceof JoinNode || node instanceof NotNode || node instanceof ExistsNode) {
      return super.getNodeMemory(
          new Substitute(id, config -> new LazyBetaMemory((BetaNode) node, config, this)));
    }
    if (node instanceof AccumulateNode accumulate) {
      return super.getNodeMemory(new Substitute(id, config -> memoryOf(accumulate, config)));
    }
    return node instanceof LeftInputAdapterNode
        ? super.getNodeMemory(new Substitute(id, config -> new RootMemory()))
        : super.getNodeMemory(node);
  }

  /** It has all that Phreak needs, in case the rule moves there. */
  private Memory memoryOf(AccumulateNode node, RuleBaseConfiguration config) {
    Accumulate functions = node.getAccumulate();
    LazyBetaMemory facts = new LazyBetaMemory(node, config, this);
    AccumulateNode.AccumulateMemory memory =
        functions.isMultiFunction()
            ? new AccumulateNode.MultiAccumulateMemory(facts, functions.getAccumulators())
            : new AccumulateNode.SingleAccumulateMemory(facts, functions.getAccumulators()[0]);
    memory.workingMemoryContext = functions.createWorkingMemoryContext();
    memory.resultsContext = node.getResultBinder().createContext();
    return memory;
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
    boolean deferred = defers;
    defers = false;
    for (int id = 0; deferred && id < length(); id++) {
      if (peekNodeMemory(id) instanceof RootMemory root) {
        root.linkWaiting();
      }
    }
  }
}
