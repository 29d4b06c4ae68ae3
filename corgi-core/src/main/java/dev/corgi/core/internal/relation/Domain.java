package dev.corgi.core.internal.relation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Entries of one table in their order, with the mappings that scans have earned. It only grows. */
public final class Domain {
  private static final Entry[] NONE = {};

  private static final Comparator<Entry> IN_ORDER =
      (one, other) -> Long.compare(one.number, other.number);

  Entry[] entries = NONE;
  int size;

  /** How many of the first entries are at the index of their slot. */
  int aligned;

  private List<HashMapping> hashed = List.of();
  private List<SortedMapping> sorted = List.of();

  /** Returns the domain of some entries, which may be in any order and may repeat. */
  public static Domain of(List<Entry> some) {
    if (some.size() > 1) {
      some.sort(IN_ORDER);
    }
    Domain domain = new Domain();
    for (int i = 0; i < some.size(); i++) {
      Entry entry = some.get(i);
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
    aligned += aligned == size && entry.slot == size ? 1 : 0;
    entries[size++] = entry;
  }

  public void addTo(List<Entry> list) {
    list.addAll(Arrays.asList(entries).subList(0, size));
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
    return Arrays.binarySearch(entries, 0, size, entry, IN_ORDER) >= 0;
  }

  /** Returns how many of its entries have a lower number, which is the index of one that has it. */
  public int numberedBelow(long number) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (entries[middle].number < number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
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
    hashed = new ArrayList<>(hashed);
    hashed.add(new HashMapping(this, columns));
    return hashed.get(hashed.size() - 1);
  }

  SortedMapping sortedBy(int column) {
    for (SortedMapping mapping : sorted) {
      if (mapping.column == column) {
        return mapping;
      }
    }
    sorted = new ArrayList<>(sorted);
    sorted.add(new SortedMapping(this, column));
    return sorted.get(sorted.size() - 1);
  }
}
