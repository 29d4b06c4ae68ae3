package dev.corgi.core.internal.store;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The mapping of order relations: entries sorted by key, then arrival, in short runs. */
public final class SortedMapping extends Mapping {
  private static final int RUN = 128;

  private final List<Run> runs = new ArrayList<>();

  private static final class Run {
    final long[] keys = new long[RUN];
    final Entry[] entries = new Entry[RUN];
    int size;

    /** Finds the first place not before a key, and not before an entry among equal keys. */
    int search(long key, @Nullable Entry entry) {
      int low = 0;
      int high = size;
      while (low < high) {
        int middle = (low + high) >>> 1;
        if (isBefore(middle, key, entry)) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return low;
    }

    boolean isBefore(int index, long key, @Nullable Entry entry) {
      return keys[index] < key
          || (keys[index] == key
              && entry != null
              && Entry.ARRIVAL.compare(entries[index], entry) < 0);
    }

    void moveTail(int from, Run target, int to) {
      System.arraycopy(keys, from, target.keys, to, size - from);
      System.arraycopy(entries, from, target.entries, to, size - from);
    }
  }

  public SortedMapping(Column column) {
    super(column);
  }

  /** Counts the entries with keys in a closed range, giving up once past a limit. */
  public int count(long low, long high, int limit) {
    int count = 0;
    for (int r = runOf(low, null); r < runs.size() && count <= limit; r++) {
      Run run = runs.get(r);
      boolean last = run.keys[run.size - 1] > high;
      int from = run.keys[0] >= low ? 0 : run.search(low, null);
      count += Math.max(0, (last ? run.search(high + 1, null) : run.size) - from);
      if (last) {
        break;
      }
    }
    return count;
  }

  /** Offers the entries of a closed range from one end, until the visitor says stop with true. */
  public boolean anyIn(long low, long high, boolean descending, Predicate<Entry> visitor) {
    if (runs.isEmpty()) {
      return false;
    }
    boolean toTheEnd = descending && high == Long.MAX_VALUE;
    long start = descending ? high + 1 : low;
    int r = toTheEnd ? runs.size() - 1 : runOf(start, null);
    int step = descending ? -1 : 1;
    int i = (toTheEnd ? runs.get(r).size : runs.get(r).search(start, null)) - (descending ? 1 : 0);
    while (true) {
      Run run = runs.get(r);
      for (; i >= 0 && i < run.size; i += step) {
        if (run.keys[i] < low || run.keys[i] > high) {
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
        add(entry, columns[0].bits(entry.slot));
      }
    }
  }

  private void add(Entry entry, long key) {
    if (runs.isEmpty()) {
      runs.add(new Run());
    }
    int r = runOf(key, entry);
    Run run = runs.get(r);
    int index = run.search(key, entry);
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
    int r = runOf(key, entry);
    Run run = runs.get(r);
    int index = run.search(key, entry);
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

  /** Finds the first run whose end is not before a key, or else the last run. */
  private int runOf(long key, @Nullable Entry entry) {
    int low = 0;
    int high = runs.size() - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      Run run = runs.get(middle);
      if (run.isBefore(run.size - 1, key, entry)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
