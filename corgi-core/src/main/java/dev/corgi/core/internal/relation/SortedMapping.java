package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.KeyValue;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The entries of a domain by the key in one column, but for a tail of recent ones. */
final class SortedMapping {
  final int column;

  /** How many entries scans have rejected for want of this mapping, or in its tail. */
  long missed;

  /** Indexes in the domain, without those whose key is null. A new array at each sort. */
  int[] order = {};

  /** The keys in that order if all are plain numbers, so that a search visits no entry; or null. */
  private long @Nullable [] numbers;

  /** Where the tail begins. */
  int covered;

  private final Domain domain;
  private boolean odd;

  SortedMapping(Domain domain, int column) {
    this.domain = domain;
    this.column = column;
  }

  /** Takes the tail in, unless a key has no place in the order. */
  void sort() {
    missed = 0;
    for (int i = covered; i < domain.size; i++) {
      odd |= domain.get(i).object(column) == KeyValue.ODD;
    }
    if (odd) {
      return;
    }
    int[] all =
        IntStream.concat(Arrays.stream(order), IntStream.range(covered, domain.size))
            .filter(i -> domain.get(i).object(column) != KeyValue.NULL)
            .toArray();
    covered = domain.size;
    if (Arrays.stream(all).allMatch(i -> domain.get(i).object(column) == null)) {
      sortNumbers(all);
    } else {
      numbers = null;
      order =
          Arrays.stream(all)
              .boxed()
              .sorted(
                  (a, b) -> compare(a, domain.get(b).bits[column], domain.get(b).object(column)))
              .mapToInt(Integer::intValue)
              .toArray();
    }
  }

  /** Sorts the keys alone, which boxes nothing, and then puts each index where its key has gone. */
  private void sortNumbers(int[] indexes) {
    long[] sorted = new long[indexes.length];
    Arrays.setAll(sorted, i -> domain.get(indexes[i]).bits[column]);
    Arrays.sort(sorted);
    numbers = sorted;
    order = new int[sorted.length];
    int[] equals = new int[sorted.length];
    for (int index : indexes) {
      int first = countBelow(sorted, domain.get(index).bits[column]);
      order[first + equals[first]++] = index;
    }
  }

  /** Halves by a choice of values, since a branch would be mispredicted every other time. */
  private static int countBelow(long[] sorted, long key) {
    int low = 0;
    for (int length = sorted.length; length > 1; length -= length >>> 1) {
      int middle = low + (length >>> 1);
      low = sorted[middle] < key ? middle : low;
    }
    return low < sorted.length && sorted[low] < key ? low + 1 : low;
  }

  /** Returns how many keys are below a value, or also equal to it. */
  int rank(long bits, @Nullable Object object, boolean withEqual) {
    if (numbers != null) {
      return withEqual && bits == Long.MAX_VALUE
          ? numbers.length
          : countBelow(numbers, withEqual ? bits + 1 : bits);
    }
    int low = 0;
    int high = order.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int comparison = compare(order[middle], bits, object);
      if (comparison < 0 || (withEqual && comparison == 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int compare(int index, long bits, @Nullable Object object) {
    Entry entry = domain.get(index);
    return KeyValue.compare(entry.bits[column], entry.object(column), bits, object);
  }
}
