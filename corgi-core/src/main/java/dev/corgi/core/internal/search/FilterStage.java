package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;

/** Lets the prefixes pass that meet a condition. */
final class FilterStage extends TestStage {
  private final Condition.Check check;

  FilterStage(Step step, Step.Filter kind, Frame frame) {
    super(step, frame);
    check = kind.condition().binder().apply(frame.graph.environment().session());
  }

  @Override
  boolean test() {
    Row prefix = frame.row(position - 1);
    return check.test(prefix, prefix);
  }

  @Override
  boolean stillHolds(long since) {
    return !frame.changedBefore(position, since) || test();
  }
}
