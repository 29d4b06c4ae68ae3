package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;

/** What the stages of one search have bound. Rows are made of it only when something asks. */
final class Frame {
  /** When a match must hold, if facts have changed since the time of the search. */
  enum Demand {
    THEN,
    THEN_AND_NOW,
    EVER_SINCE
  }

  final RelationGraph graph;
  final Stage[] stages;

  /** By position, the fact's version at the time of the search, and its present one. */
  final Entry[] then;

  final Entry[] now;
  long time;

  /** The changes that the search is about are those after this time. */
  long since;

  Demand demand = Demand.THEN_AND_NOW;

  private final Row[] rows;
  private int built;

  Frame(RelationGraph graph, int base, int length) {
    built = base;
    this.graph = graph;
    stages = new Stage[length];
    then = new Entry[length];
    now = new Entry[length];
    rows = new Row[length];
  }

  /** Tells whether facts have changed since its time in a way that it must look at. */
  boolean isPast() {
    return time < graph.now() && demand != Demand.THEN;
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
    time = graph.now();
    since = time - 1;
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
