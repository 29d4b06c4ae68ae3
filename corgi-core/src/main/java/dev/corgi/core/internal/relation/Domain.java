package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Entries of one table in their order, with the mappings that scans have earned. It only grows. */
public final class Domain {
  private static final Entry[] NONE = {};

  /** A search among fewer entries is as quick as a look at a bit. */
  private static final int FEW = 8;

  private static final Comparator<Entry> IN_ORDER =
      (one, other) -> Long.compare(one.number, other.number);

  /** Null stands for an entry that the maker has yet to make. */
  private @Nullable Entry[] entries = NONE;

  private @Nullable IntFunction<Entry> maker;
  private int unmade;
  int size;

  private List<HashMapping> hashed = List.of();
  private List<SortedMapping> sorted = List.of();
  private List<Column> columns = List.of();

  /** A bit for the number of each of the first so many entries, counted from the lowest. */
  private @Nullable BitSet numbers;

  private int numbered;

  public Domain() {}

  /** Creates a domain whose entries are made when they are first read, each in its own slot. */
  Domain(int size, IntFunction<Entry> maker) {
    entries = new Entry[size];
    this.size = size;
    this.maker = maker;
    unmade = size;
  }

  /** Returns the domain of some entries, which may be in any order and may repeat. */
  public static Domain of(List<Entry> some) {
    if (some.size() > 1) {
      some.sort(IN_ORDER);
    }
    Domain domain = new Domain();
    for (int i = 0; i < some.size(); i++) {
      Entry entry = some.get(i);
      if (domain.size == 0 || domain.get(domain.size - 1) != entry) {
        domain.add(entry);
      }
    }
    return domain;
  }

  public int size() {
    return size;
  }

  public Entry get(int index) {
    Entry entry = entries[index];
    return entry != null ? entry : make(index);
  }

  private Entry make(int index) {
    Entry entry = requireNonNull(maker).apply(index);
    entries[index] = entry;
    if (--unmade == 0) {
      maker = null;
    }
    return entry;
  }

  int capacity() {
    return entries.length;
  }

  /** Adds an entry that is later than all the others. */
  public void add(Entry entry) {
    if (size == entries.length) {
      entries = Arrays.copyOf(entries, Math.max(4, 2 * size));
    }

    entries[size++] = entry;
  }

  public void addTo(List<Entry> list) {
    for (int i = 0; i < size; i++) {
      list.add(get(i));
    }
  }

  public Domain filter(Predicate<Entry> keeps) {
    Domain kept = new Domain();
    for (int i = 0; i < size; i++) {
      if (keeps.test(get(i))) {
        kept.add(get(i));
      }
    }
    return kept;
  }

  public boolean contains(Entry entry) {
    long span = size == 0 ? 0 : get(size - 1).number - get(0).number;
    if (size < FEW || span >= Math.min(Integer.MAX_VALUE, (long) Long.SIZE * size)) {
      int index = numberedBelow(entry.number);
      return index < size && get(index) == entry;
    }
    numbers = numbers != null ? numbers : new BitSet((int) span + 1);
    for (; numbered < size; numbered++) {
      numbers.set((int) (get(numbered).number - get(0).number));
    }
    long place = entry.number - get(0).number;
    return place >= 0 && place <= span && numbers.get((int) place);
  }

  /** Returns how many of its entries have a lower number, which is the index of one that has it. */
  public int numberedBelow(long number) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (get(middle).number < number) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns how many of its entries were born by a time. */
  public int bornBy(long time) {
    if (size == 0 || get(size - 1).born <= time) {
      return size;
    } else if (size > 1 && get(size - 2).born <= time) {
      return size - 1;
    }
    int low = 0;
    int high = size - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (get(middle).born <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  Column column(int index) {
    for (Column column : columns) {
      if (column.index == index) {
        return column;
      }
    }
    columns = new ArrayList<>(columns);
    columns.add(new Column(this, index));
    return columns.get(columns.size() - 1);
  }

  HashMapping hashedBy(int[] indexes) {
    for (HashMapping mapping : hashed) {
      if (Arrays.equals(mapping.columns, indexes)) {
        return mapping;
      }
    }
    hashed = new ArrayList<>(hashed);
    hashed.add(new HashMapping(this, indexes));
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
