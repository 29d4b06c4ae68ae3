package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;

/** What the stages of one search have bound. Rows are made of it only when something asks. */
final class Frame {
  final World world;
  final Stage[] stages;

  /** By position, the fact's version at the time of the search, and its present one. */
  final Entry[] then;

  final Entry[] now;
  long time;

  /** Whether a match must have held at every time since, and not just then and now. */
  boolean continuous;

  /** While a stored row is recognised: how many equal values to pass, and what has been seen. */
  int equalToSkip;

  boolean sawOtherValues;

  private final Row[] rows;
  private int built;

  Frame(World world, int length) {
    this.world = world;
    stages = new Stage[length];
    then = new Entry[length];
    now = new Entry[length];
    rows = new Row[length];
  }

  boolean isPast() {
    return time < world.now();
  }

  /** Notes that a position has another value. */
  void moved(int position) {
    built = Math.min(built, position);
  }

  Row row(int position) {
    for (; built <= position; built++) {
      rows[built] = stages[built].row(built == 0 ? null : rows[built - 1]);
    }
    return rows[position];
  }

  /** Binds the first positions to the present versions of another frame's. */
  void enter(Frame outer, int length) {
    System.arraycopy(outer.now, 0, then, 0, length);
    System.arraycopy(outer.now, 0, now, 0, length);
    assume(outer.row(length - 1), length);
    time = world.now();
  }

  /** Takes a row, which may have gaps, for the first positions. */
  void assume(Row prefix, int length) {
    rows[length - 1] = prefix;
    built = length;
  }

  /** Tells whether a fact before a position has been updated after a time. */
  boolean changedBefore(int position, long since) {
    for (int earlier = 0; earlier < position; earlier++) {
      if (now[earlier] != null && now[earlier].announced() > since) {
        return true;
      }
    }
    return false;
  }
}
