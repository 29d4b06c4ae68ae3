package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Chain;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.function.Consumer;

/** Passes on the prefixes that meet a condition. */
final class FilterNode extends Node {
  private final Condition.Check check;
  private final Chain held = new Chain();

  FilterNode(Step step, Step.Filter kind, Producer before, Environment environment) {
    super(step, before, environment);
    check = kind.condition().binder().apply(environment.host());
  }

  @Override
  void insertPrefix(Partial prefix) {
    held.append(prefix);
    updatePrefix(prefix);
  }

  @Override
  void updatePrefix(Partial prefix) {
    Partial child = prefix.firstChild();
    if (!check.test(prefix, prefix)) {
      block(prefix);
    } else if (child == null) {
      pass(prefix, prefix.cause());
    } else {
      outlet.update(child, prefix.cause());
    }
  }

  @Override
  void deletePrefix(Partial prefix) {
    held.remove(prefix);
    block(prefix);
  }

  @Override
  public void forEachHeld(Consumer<? super Link> action) {
    held.forEach(action);
  }
}
