package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;

/** Tries a test on the facts that it reads, and disturbs no search. */
final class Trial {
  private final Frame outer;
  private final Stage original;
  private final Stage copy;

  Trial(Stage stage) {
    outer = stage.frame;
    original = stage;
    copy = Stages.create(stage.step, new Frame(outer.graph, 0, outer.stages.length));
  }

  /**
   * Tries it.
   *
   * @param bound how many positions are taken from the search
   * @param read the other facts that it reads, in their order
   */
  boolean passes(int bound, Entry... read) {
    Frame frame = copy.frame;
    boolean present = outer.demand != Frame.Demand.THEN;
    long time = present ? frame.graph.now() : outer.time;
    if (frame.time != time) {
      frame.time = time;
      frame.demand = present ? frame.demand : Frame.Demand.THEN;
      copy.startLike(original);
    }
    System.arraycopy(outer.now, 0, frame.then, 0, bound);
    System.arraycopy(outer.now, 0, frame.now, 0, bound);
    for (Entry entry : read) {
      Entry latest = present ? entry.latest() : entry;
      if (latest == null) {
        return false;
      }
      frame.then[entry.fact().position()] = latest;
      frame.now[entry.fact().position()] = latest;
    }
    frame.assume(prefix(outer, bound, read), copy.position);
    copy.open();
    return copy.advance();
  }

  /** Returns the first positions of a frame, and some later facts with gaps between them. */
  static Row prefix(Frame frame, int bound, Entry... later) {
    Row prefix = bound == 0 ? new Row(null, -1, null, null) : frame.row(bound - 1);
    for (Entry entry : later) {
      prefix = new Row(prefix, entry.fact().position(), entry.value(), null);
    }
    return prefix;
  }
}
