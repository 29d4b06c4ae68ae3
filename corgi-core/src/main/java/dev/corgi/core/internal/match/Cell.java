package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;

/** What a step has derived for one combination of the earlier facts that it reads. */
class Cell extends Row {
  private static final Entry[] NONE = {};

  /** The versions of the results, oldest first. Purged ones go when room is needed. */
  Entry[] outputs = NONE;

  int outputCount;
  long computed;

  /** Set while users' code fails on this cell, which then has no results. */
  boolean broken;

  /** One version of a result. It knows the facts it came from, so it can seed an iterator. */
  static final class Output extends Entry {
    final Entry[] from;
    final Cell cell;

    Output(Object value, @Nullable Object cause, long born, int rank, Cell cell) {
      super(value, cause, born, rank);
      from = cell.entries;
      this.cell = cell;
    }

    Output(long born, int rank, Entry previous, @Nullable Object cause, Cell cell) {
      super(born, rank, previous, cause);
      from = cell.entries;
      this.cell = cell;
    }
  }

  Cell(Entry[] entries) {
    super(entries);
  }

  final void addOutput(Entry output) {
    if (outputCount == outputs.length) {
      int count = 0;
      for (Entry entry : outputs) {
        count += entry.isPurged() ? 0 : 1;
      }
      // A copy, because an iterator may be walking the old array.
      Entry[] kept = new Entry[2 * count + 1];
      outputCount = 0;
      for (Entry entry : outputs) {
        if (!entry.isPurged()) {
          kept[outputCount++] = entry;
        }
      }
      outputs = kept;
    }
    outputs[outputCount++] = output;
  }
}
