package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Entry;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stage that binds nothing, and lets a prefix pass once or not at all. */
abstract class TestStage extends Stage {
  /** The change that has let the prefix pass, if the mode asks for one. */
  @Nullable Object cause;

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
    cause = null;
    frame.moved(position);
    frame.world.environment().spend(1);
    boolean holds = test();
    tested = true;
    return holds;
  }

  @Override
  final boolean pin(Found earlier, long since) {
    cause = null;
    frame.moved(position);
    boolean untouched = isUntouched(earlier, since);
    return untouched || test();
  }

  @Override
  final boolean recognise(Row stored, Function<Row, @Nullable Entry> entries) {
    open();
    return advance();
  }

  @Override
  final boolean identify(Row stored, Function<Row, @Nullable Entry> entries) {
    cause = null;
    frame.moved(position);
    return true;
  }

  @Override
  final Found row(@Nullable Row prefix) {
    return new Found(
        prefix, position, null, cause != null ? cause : requireNonNull(prefix).cause(), null, 0, 0);
  }
}
