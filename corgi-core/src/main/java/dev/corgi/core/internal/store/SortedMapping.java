package dev.corgi.core.internal.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The mapping of order relations: entries sorted by key, then arrival, in short runs. */
public final class SortedMapping extends Mapping {
  private static final int RUN = 64;

  /** Stands for a place before all entries with a key; {@link Entry#UNIT} for one after them. */
  private static final @Nullable Entry FIRST = null;

  private final List<Run> runs = new ArrayList<>();

  private static final class Run {
    final long[] keys = new long[RUN];
    final Entry[] entries = new Entry[RUN];
    int size;

    void moveTail(int from, Run target, int to) {
      System.arraycopy(keys, from, target.keys, to, size - from);
      System.arraycopy(entries, from, target.entries, to, size - from);
    }
  }

  public SortedMapping(Column column) {
    super(column);
  }

  /** Counts the entries in a range, giving up once past a limit. */
  public int count(Range range, int limit) {
    int count = 0;
    int first = runOf(range.low, range.lowText, FIRST);
    for (int r = first; r < runs.size() && count <= limit; r++) {
      Run run = runs.get(r);
      int from = r == first ? search(run, range.low, range.lowText, FIRST) : 0;
      if (!isBefore(run, run.size - 1, range.high, range.highText, Entry.UNIT)) {
        return count + Math.max(0, search(run, range.high, range.highText, Entry.UNIT) - from);
      }
      count += run.size - from;
    }
    return count;
  }

  /** Offers the entries of a range from one end, until the visitor says stop with true. */
  public boolean anyIn(Range range, boolean descending, Predicate<Entry> visitor) {
    if (runs.isEmpty()) {
      return false;
    }
    long key = descending ? range.high : range.low;
    String text = descending ? range.highText : range.lowText;
    Entry place = descending ? Entry.UNIT : FIRST;
    int r = runOf(key, text, place);
    int step = descending ? -1 : 1;
    int i = search(runs.get(r), key, text, place) - (descending ? 1 : 0);
    while (true) {
      Run run = runs.get(r);
      for (; i >= 0 && i < run.size; i += step) {
        if (descending
            ? isBefore(run, i, range.low, range.lowText, FIRST)
            : !isBefore(run, i, range.high, range.highText, Entry.UNIT)) {
          return false;
        }
        if (visitor.test(run.entries[i])) {
          return true;
        }
      }
      r += step;
      if (r < 0 || r == runs.size()) {
        return false;
      }
      i = descending ? runs.get(r).size - 1 : 0;
    }
  }

  @Override
  public void addAll(Slice entries) {
    for (int i = entries.from; i < entries.to; i++) {
      Entry entry = entries.items[i];
      if (!entry.isPurged() && columns[0].object(entry.slot) != KeyValue.NULL) {
        add(entry, columns[0].bits(entry.slot), textAt(entry.slot));
      }
    }
  }

  private void add(Entry entry, long key, @Nullable String text) {
    if (runs.isEmpty()) {
      runs.add(new Run());
    }
    int r = runOf(key, text, entry);
    Run run = runs.get(r);
    int index = search(run, key, text, entry);
    run.moveTail(index, run, index + 1);
    run.keys[index] = key;
    run.entries[index] = entry;
    if (++run.size == RUN) {
      Run upper = new Run();
      run.moveTail(RUN / 2, upper, 0);
      Arrays.fill(run.entries, RUN / 2, RUN, null);
      run.size = RUN / 2;
      upper.size = RUN / 2;
      runs.add(r + 1, upper);
    }
  }

  @Override
  void remove(Entry entry, int slot) {
    if (columns[0].object(slot) == KeyValue.NULL) {
      return;
    }
    long key = columns[0].bits(slot);
    int r = runOf(key, textAt(slot), entry);
    Run run = runs.get(r);
    int index = search(run, key, textAt(slot), entry);
    run.moveTail(index + 1, run, index);
    run.entries[--run.size] = null;
    if (run.size == 0) {
      runs.remove(r);
    } else if (r > 0 && runs.get(r - 1).size + run.size < RUN / 2) {
      Run lower = runs.get(r - 1);
      run.moveTail(0, lower, lower.size);
      lower.size += run.size;
      runs.remove(r);
    }
  }

  @Override
  void clear() {
    runs.clear();
  }

  /** Finds the first run whose end is not before a place, or else the last run. */
  private int runOf(long key, @Nullable String text, @Nullable Entry place) {
    int low = 0;
    int high = runs.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      Run run = runs.get(middle);
      if (isBefore(run, run.size - 1, key, text, place)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Finds the first index of a run that is not before a place. */
  private int search(Run run, long key, @Nullable String text, @Nullable Entry place) {
    int low = 0;
    int high = run.size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isBefore(run, middle, key, text, place)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private boolean isBefore(
      Run run, int index, long key, @Nullable String text, @Nullable Entry place) {
    return run.keys[index] == key
        ? winsTie(run.entries[index], text, place)
        : run.keys[index] < key;
  }

  private boolean winsTie(Entry entry, @Nullable String text, @Nullable Entry place) {
    if (entry == place) {
      // It may be on its way out, and have no slot.
      return false;
    }
    String own = textAt(entry.slot);
    int order = text == null ? 0 : own == null ? -1 : own.compareTo(text);
    if (place == null || place == Entry.UNIT) {
      return order != 0 ? order < 0 : place != null;
    }
    return order != 0
        ? order < 0
        : (own == null || text != null) && Entry.ARRIVAL.compare(entry, place) < 0;
  }

  private @Nullable String textAt(int slot) {
    return columns[0].object(slot) instanceof String text ? text : null;
  }
}
