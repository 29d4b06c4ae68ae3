package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import org.jspecify.annotations.Nullable;

/** A stage that binds nothing, and lets a prefix pass once or not at all. */
abstract class TestStage extends Stage {

  private boolean tested;

  TestStage(Step step, Frame frame) {
    super(step, frame);
  }

  abstract boolean test();

  @Override
  final void open() {
    tested = false;
  }

  @Override
  final boolean advance() {
    if (tested) {
      return false;
    }
    frame.moved(position);
    frame.graph.environment().spend(1);
    boolean holds = test();
    tested = true;
    return holds;
  }

  @Override
  final boolean pin(Found earlier, long since) {
    frame.moved(position);
    boolean untouched = isUntouched(earlier, since);
    return untouched || test();
  }

  @Override
  final Found row(@Nullable Row prefix) {
    return new Found(prefix, position, null, null, 0, 0);
  }
}
