package dev.corgi.core.internal.run;

import dev.corgi.core.internal.relation.Table;
import java.util.Arrays;
import java.util.stream.LongStream;

/** The times at which a node has taken changes. Each change belongs to the next of them. */
final class Timeline {
  static final long NEVER = Long.MAX_VALUE;

  private long[] times = {Table.ADOPTED, 0};
  private int size = 1;

  void add(long time) {
    if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
    }
    times[size++] = time;
  }

  void removeLast() {
    size--;
  }

  long last() {
    return times[size - 1];
  }

  /** Returns the evaluation that has taken a change, or {@link #NEVER}. */
  long atOrAfter(long time) {
    int index = countBefore(time);
    return index == size ? NEVER : times[index];
  }

  /** Returns the last evaluation before a time, or the first of all. */
  long before(long time) {
    return times[Math.max(0, countBefore(time) - 1)];
  }

  private int countBefore(long time) {
    if (times[size - 1] < time) {
      return size;
    } else if (size == 1 || times[size - 2] < time) {
      return size - 1;
    }
    int index = Arrays.binarySearch(times, 0, size, time);
    return index >= 0 ? index : -index - 1;
  }

  LongStream all() {
    return Arrays.stream(times, 0, size);
  }

  /** Keeps its first and last time, and those that have taken one of some changes. */
  void retainTakersOf(long[] changes) {
    times =
        LongStream.concat(
                LongStream.of(Table.ADOPTED, last()), Arrays.stream(changes).map(this::atOrAfter))
            .filter(time -> time != NEVER)
            .sorted()
            .distinct()
            .toArray();
    size = times.length;
  }
}
