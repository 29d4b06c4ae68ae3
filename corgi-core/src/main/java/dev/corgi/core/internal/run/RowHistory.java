package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The past of one row that is not stored, worked out from the versions of its facts. The row at a
 * position is its start up to there, as the node of that position would have made it.
 */
final class RowHistory {
  final Level[] path;
  final int base;
  private Entry[] facts = {};

  RowHistory(Level last) {
    path = last.path;
    base = last.base;
  }

  /** Turns to the row of some facts, given any version of each. */
  RowHistory of(Entry[] row) {
    facts = row;
    return this;
  }

  /** Returns the version that a fact had at a time, or the oldest that is kept. */
  Entry at(int position, long time) {
    Entry version = facts[position].last();
    for (Entry older = version.previous();
        version.born() > time && older != null;
        older = version.previous()) {
      version = older;
    }
    return version;
  }

  /** Returns the first versions of the facts up to a position. */
  List<Entry> factsUpTo(int position) {
    Entry[] origins = new Entry[position + 1];
    for (int i = base; i <= position; i++) {
      origins[i] = facts[i].origin();
    }
    return Arrays.asList(origins);
  }

  /** Returns the last evaluation, up to a time, at which a node made or updated its row. */
  long lastChange(int position, long time) {
    Timeline times = path[position].times();
    long evaluated = times.before(time + 1);
    long newest = 0;
    for (int i = base; i <= position; i++) {
      newest = path[i].joins() ? Math.max(newest, at(i, evaluated).announced()) : newest;
    }
    return times.atOrAfter(newest);
  }

  /**
   * Tells whether a row of the joins up to a position was the same object at two times: it was not
   * made, or ended, in between. It must be known to have existed at one of them.
   */
  boolean lasted(int position, long from, long to) {
    boolean disturbed = false;
    for (int i = base; i <= position; i++) {
      if (path[i].joins() && facts[i].isDisturbedAfter(from)) {
        disturbed = true;
        if (facts[i].origin().born() > from || at(i, to).isDeletion()) {
          return false;
        }
      }
    }
    for (int i = base + 1; disturbed && i <= position; i++) {
      if (path[i].joins()
          && path[i].keys > 0
          && (!keysHold(i, from, path[i].keys) || firstFailure(i, from, to) != Timeline.NEVER)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns the first evaluation between two times at which a node's own conditions ended its row.
   */
  long firstFailure(int position, long from, long to) {
    long first = Timeline.NEVER;
    for (long time = lastChange(position, to); time > from; time = lastChange(position, time - 1)) {
      Entry own = at(position, time);
      if (own.isDeletion()
          || endsAllRows(position, time)
          || !keysHold(position, time, path[position].keys)) {
        first = time;
      }
    }
    return first;
  }

  /** Tells whether an evaluation has taken an update of a fact that ended all its rows. */
  boolean endsAllRows(int position, long time) {
    Entry own = at(position, time);
    return own.endsAllRows() && own.born() > path[position].times().before(time);
  }

  /** Tells whether the first few conditions of a position held at a time. */
  boolean keysHold(int position, long time, int count) {
    Entry own = at(position, time);
    List<Term> terms = path[position].variable().terms();
    for (int i = 0; i < count; i++) {
      if (!Variable.mayHold(terms.get(i), own, at(terms.get(i).position(), time))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Tells whether all conditions that keys decide held at a time.
   *
   * @param witnesses by position, entries that include those of that time; null for the tables'
   */
  boolean held(long time, Domain @Nullable [] witnesses, Environment environment) {
    Entry[] versions = new Entry[path.length];
    for (int i = base; i < path.length; i++) {
      Level level = path[i];
      if (level.joins()) {
        versions[i] = at(i, time);
        if (versions[i].born() > time
            || versions[i].isDeletion()
            || !keysHold(i, time, level.keys)) {
          return false;
        }
      } else if (!level.letsPass(
          versions, witnesses != null ? witnesses[i] : level.table().all(), time, environment)) {
        return false;
      }
    }
    return true;
  }
}
