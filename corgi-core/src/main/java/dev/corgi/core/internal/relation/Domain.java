package dev.corgi.core.internal.relation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Entries of one table in their order, with the mappings that scans have earned. It only grows. */
public final class Domain {
  private static final Entry[] NONE = {};

  Entry[] entries = NONE;
  int size;
  private final List<HashMapping> hashed = new ArrayList<>(0);
  private final List<SortedMapping> sorted = new ArrayList<>(0);

  /** Returns the domain of some entries, which may be in any order and may repeat. */
  public static Domain of(List<Entry> some) {
    some.sort(Comparator.comparingLong(Entry::number));
    Domain domain = new Domain();
    for (Entry entry : some) {
      if (domain.size == 0 || domain.entries[domain.size - 1] != entry) {
        domain.add(entry);
      }
    }
    return domain;
  }

  public int size() {
    return size;
  }

  public Entry get(int index) {
    return entries[index];
  }

  /** Adds an entry that is later than all the others. */
  public void add(Entry entry) {
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, Math.max(4, 2 * size));
    }
    entries[size++] = entry;
  }

  public Domain filter(Predicate<Entry> keeps) {
    Domain kept = new Domain();
    for (int i = 0; i < size; i++) {
      if (keeps.test(entries[i])) {
        kept.add(entries[i]);
      }
    }
    return kept;
  }

  public boolean contains(Entry entry) {
    return Arrays.binarySearch(entries, 0, size, entry, Comparator.comparingLong(Entry::number))
        >= 0;
  }

  /** Returns how many of its entries were born by a time. */
  public int bornBy(long time) {
    if (size == 0 || entries[size - 1].born <= time) {
      return size;
    }
    int low = 0;
    int high = size - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (entries[middle].born <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  HashMapping hashedBy(int[] columns) {
    for (HashMapping mapping : hashed) {
      if (Arrays.equals(mapping.columns, columns)) {
        return mapping;
      }
    }
    hashed.add(new HashMapping(this, columns));
    return hashed.get(hashed.size() - 1);
  }

  SortedMapping sortedBy(int column) {
    for (SortedMapping mapping : sorted) {
      if (mapping.column == column) {
        return mapping;
      }
    }
    sorted.add(new SortedMapping(this, column));
    return sorted.get(sorted.size() - 1);
  }
}
