package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.core.internal.store.TupleList;
import java.util.function.Consumer;

/** Passes on the prefixes that meet a condition. */
final class FilterNode extends Node {
  private final Condition condition;
  private Condition.Check check;
  private final TupleList held = new TupleList();

  /** Whether the join before it stores no pair that fails. See {@link ProductNode}. */
  private boolean dropsFailed;

  /** Whether that join has asked the condition of each new prefix, and none has changed since. */
  private boolean newOnesPass;

  FilterNode(Step step, Step.Filter kind, Producer before, Environment environment) {
    super(step, before, environment);
    condition = kind.condition();
    check = condition.binder().apply(environment.session());
    dropsFailed = before instanceof ProductNode product && product.filterFor(this, kind);
  }

  @Override
  public void reset() {
    super.reset();
    held.clear();
    check = condition.binder().apply(environment.session());
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    held.append(prefix);
    if (newOnesPass) {
      pass(prefix, prefix.cause());
    } else {
      updatePrefix(prefix);
    }
  }

  @Override
  void updatePrefix(BetaTuple prefix) {
    BetaTuple child = prefix.firstChild();
    if (!check.test(prefix, prefix)) {
      block(prefix);
      if (dropsFailed) {
        held.remove(prefix);
        prefixes.count(-1);
        prefix.detach();
      }
    } else if (child == null) {
      pass(prefix, prefix.cause());
    } else {
      propagator.update(child, prefix.cause());
    }
  }

  @Override
  void deletePrefix(BetaTuple prefix) {
    held.remove(prefix);
    block(prefix);
  }

  /** Takes a pair as one that it has had all along, and that has failed. */
  void holdAsFailed(BetaTuple pair) {
    prefixes.own(pair, 0);
    prefixes.count(1);
    held.append(pair);
  }

  /** Takes note that the join is evaluated. Pairs that a pause has left waiting may now change. */
  void beforeProduct() {
    newOnesPass = prefixes.inserts.size() == 0;
  }

  void keepFailed() {
    dropsFailed = false;
    newOnesPass = false;
  }

  @Override
  public void forEachHeld(Consumer<? super StagedTuple> action) {
    held.forEach(action);
  }
}
