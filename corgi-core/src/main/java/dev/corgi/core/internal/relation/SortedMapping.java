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
    Entry[] entries = domain.entries;
    for (int i = covered; i < domain.size; i++) {
      odd |= entries[i].object(column) == KeyValue.ODD;
    }
    if (!odd) {
      order =
          IntStream.concat(Arrays.stream(order), IntStream.range(covered, domain.size))
              .filter(i -> entries[i].object(column) != KeyValue.NULL)
              .boxed()
              .sorted(
                  (a, b) -> compare(entries[a], entries[b].bits[column], entries[b].object(column)))
              .mapToInt(Integer::intValue)
              .toArray();
      covered = domain.size;
      numbers =
          Arrays.stream(order).allMatch(i -> entries[i].object(column) == null)
              ? Arrays.stream(order).mapToLong(i -> entries[i].bits[column]).toArray()
              : null;
    }
  }

  /** Returns how many keys are below a value, or also equal to it. */
  int rank(long bits, @Nullable Object object, boolean withEqual) {
    int low = 0;
    int high = order.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int comparison =
          numbers != null
              ? Long.compare(numbers[middle], bits)
              : compare(domain.entries[order[middle]], bits, object);
      if (comparison < 0 || (withEqual && comparison == 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int compare(Entry entry, long bits, @Nullable Object object) {
    return KeyValue.compare(entry.bits[column], entry.object(column), bits, object);
  }
}
