package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import java.util.List;

/** Binds the values that an expander computes. */
final class ExpandStage extends ComputedStage {
  private final Expander expander;

  ExpandStage(Step step, Step.Expand kind, Frame frame) {
    super(step, frame);
    expander = kind.binder().apply(frame.graph.environment().session());
  }

  @Override
  List<Object> compute() {
    return expander.expand(frame.row(position - 1));
  }

  @Override
  boolean isOutdated(long since) {
    return false;
  }

  @Override
  Found computedRow(Row prefix) {
    return new Found(prefix, position, values().get(current()), null, 0, 0);
  }
}
