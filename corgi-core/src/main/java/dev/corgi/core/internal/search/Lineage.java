package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Works out where a stored node would have kept a prefix, from the versions of its facts. A node
 * keeps the prefixes of older evaluations first. Within one it takes updated facts, updated
 * prefixes, new facts and new prefixes, in that order.
 */
final class Lineage {
  /** The most numbers that one position adds to a key. */
  static final int WIDTH = 4;

  private final Frame frame;
  private final boolean lastMadeFirst;
  private final long[] key;
  private int length;

  /** Creates what writes the start of a key. */
  Lineage(Frame frame, boolean lastMadeFirst, long[] key) {
    this.frame = frame;
    this.lastMadeFirst = lastMadeFirst;
    this.key = key;
  }

  /** Returns 1 if what a stage makes later ranks higher, or else -1. */
  long sign(Stage stage) {
    return (stage.order == Scan.Order.FORWARD) == lastMadeFirst ? 1 : -1;
  }

  /** Writes the key of the bound row, in which one position is the first to have changed. */
  void write(int changed) {
    length = 0;
    writeWithOldPrefix(changed);
    Arrays.fill(key, length, WIDTH * (changed + 1), 0);
  }

  private void writeWithOldPrefix(int position) {
    long time = timeOf(position - 1);
    putFact(position);
    put(position, time);
    put(position, isNew(position - 1, time) ? 1 : 0);
    writeMade(position - 1, time);
  }

  private void writeMade(int position, long time) {
    if (position == 0) {
      putFact(0);
    } else if (timeOf(position - 1) == time) {
      put(position, isNew(position - 1, time) ? 3 : 1);
      writeMade(position - 1, time);
      putFact(position);
    } else {
      put(position, frame.then[position].previous() == null ? 2 : 0);
      writeWithOldPrefix(position);
    }
  }

  private void putFact(int position) {
    if (frame.stages[position].join() != null) {
      put(position, frame.then[position].number());
    }
  }

  private void put(int position, long number) {
    key[length++] = sign(frame.stages[position]) * number;
  }

  private long timeOf(int last) {
    long time = 1;
    for (int position = 0; position <= last; position++) {
      time = frame.then[position] == null ? time : Math.max(time, frame.then[position].announced());
    }
    return time;
  }

  /** It asks only what can never change, since a rank must be the same at each search. */
  private boolean isNew(int last, long time) {
    for (int position = 0; position <= last; position++) {
      JoinStage join = frame.stages[position].join();
      Entry own = join == null ? null : before(position, time);
      if (join != null && (own == null || !fitted(join, own, time))) {
        return true;
      }
    }
    return false;
  }

  private boolean fitted(JoinStage join, Entry own, long time) {
    for (Term term : join.probe.scan.terms()) {
      Entry other = requireNonNull(before(term.position(), time));
      if (term.operator().isOrder()
          ? !Variable.mayHold(term, own, other)
          : !term.operator().accepts(own.bits(term.own()), other.bits(term.other()))) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Entry before(int position, long time) {
    Entry entry = frame.then[position];
    return Math.max(1, entry.announced()) < time ? entry : entry.previous();
  }
}
