package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import java.util.List;

/** A test of earlier variables. */
final class FilterStage extends Stage {
  private final Tests tests;

  FilterStage(Memory memory, Step step, int base, Stage[] path) {
    super(memory, step, base, path);
    tests = new Tests(this);
  }

  @Override
  long catchUp(boolean prefixChanged) {
    tests.catchUp(prefixChanged, false);
    return 0;
  }

  @Override
  void open(MatchIterator iterator, Frame frame) {
    frame.clear();
    if (holds(iterator.row, iterator.until, iterator.until, true)) {
      frame.setOnly(Entry.UNIT);
    }
  }

  @Override
  boolean holds(Entry[] row, long from, long to, boolean live) {
    if (strategy.isLive() && !live) {
      return true;
    }
    tests.focus(row);
    return tests.pass(row, from);
  }

  @Override
  List<TruthTable> tables() {
    return tests.tables;
  }

  @Override
  void close() {
    tests.tables.forEach(TruthTable::close);
  }
}
