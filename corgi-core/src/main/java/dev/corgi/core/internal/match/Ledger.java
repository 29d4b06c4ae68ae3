package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.HashMapping;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Rows that can be found by their facts. Both indexes are built only when first asked, so a row
 * that leaves before any question costs two pointer writes.
 */
final class Ledger<R extends Row> {
  /** Up to this many rows are searched one by one. */
  private static final int SCAN = 8;

  private static final Row[] NONE = {};

  private final int[] positions;
  private @Nullable Row first;
  private @Nullable Row last;
  private @Nullable Row lastHashed;
  private @Nullable Row lastAnchored;
  private @Nullable Row @Nullable [] table;
  private @Nullable Map<Entry, Anchor> anchors;

  /** Set if a fact has one row at most, so that the hash table finds it. */
  private final Entry @Nullable [] key;

  private int size;
  private int peak;

  /** The rows that have one fact. Rows that left stay in the list until they are half of it. */
  private static final class Anchor {
    final List<Row> rows = new ArrayList<>(2);
    int entered;
  }

  /**
   * Creates a ledger of rows that are the same if their facts at some positions are.
   *
   * @param distinct whether no two rows are the same
   */
  Ledger(int[] positions, boolean distinct) {
    this.positions = positions;
    key = distinct && positions.length == 1 ? new Entry[positions[0] + 1] : null;
  }

  int size() {
    return size;
  }

  void add(R row) {
    row.entered = true;
    if (last == null) {
      first = row;
    } else {
      row.previous = last;
      last.next = row;
    }
    last = row;

    peak = Math.max(peak, ++size);
  }

  void remove(R row) {
    if (!row.entered) {
      return;
    }
    row.entered = false;
    if (lastHashed == row) {
      lastHashed = row.previous;
    }
    if (lastAnchored == row) {
      lastAnchored = row.previous;
    }
    if (row.previous == null) {
      first = row.next;
    } else {
      row.previous.next = row.next;
    }
    if (row.next == null) {
      last = row.previous;
    } else {
      row.next.previous = row.previous;
    }
    row.previous = null;
    row.next = null;
    size--;
    if (row.hashed) {
      unhash(row);
    }
    if (row.anchored) {
      unanchor(row);
    }
    if (peak > 8 * size + 64) {
      dropIndexes();
    }
  }

  /** Returns the row with the same facts as some entries, whatever their versions. */
  @Nullable R find(Entry[] entries) {
    if (size <= SCAN) {
      for (Row row = first; row != null; row = row.next) {
        if (isSame(row.entries, entries)) {
          return cast(row);
        }
      }
      return null;
    }
    @Nullable Row[] buckets = hashAll();
    int hash = hashOf(entries);
    for (Row row = buckets[hash & (buckets.length - 1)]; row != null; row = row.sameHash) {
      if (row.hash == hash && isSame(row.entries, entries)) {
        return cast(row);
      }
    }
    return null;
  }

  /**
   * Offers the rows that have any version of a fact. The action may remove the row that it gets.
   */
  void forEachWith(Entry fact, Consumer<R> action) {
    if (size <= SCAN) {
      for (Row row = first; row != null; ) {
        Row next = row.next;
        if (has(row, fact.origin())) {
          action.accept(cast(row));
        }
        row = next;
      }
    } else if (key != null) {
      key[positions[0]] = fact;
      R row = find(key);
      if (row != null) {
        action.accept(row);
      }
    } else {
      Anchor anchor = anchorAll().get(fact.origin());
      for (Row row : anchor == null ? NONE : anchor.rows.toArray(NONE)) {
        if (row.entered) {
          action.accept(cast(row));
        }
      }
    }
  }

  private boolean has(Row row, Entry origin) {
    for (int position : positions) {
      if (row.entries[position].origin() == origin) {
        return true;
      }
    }
    return false;
  }

  /** Lists all rows, oldest first. */
  List<R> rows() {
    List<R> rows = new ArrayList<>(size);
    for (Row row = first; row != null; row = row.next) {
      rows.add(cast(row));
    }
    return rows;
  }

  @SuppressWarnings("unchecked") // Only add() enters rows.
  private R cast(Row row) {
    return (R) row;
  }

  private @Nullable Row[] hashAll() {
    @Nullable Row[] buckets = table;
    if (buckets == null || size > buckets.length) {
      buckets = new Row[Integer.highestOneBit(size) * 4];
      table = buckets;
      lastHashed = null;
    }
    for (Row row = after(lastHashed); row != null; row = row.next) {
      row.hash = row.hashed ? row.hash : hashOf(row.entries);
      row.hashed = true;
      int index = row.hash & (buckets.length - 1);
      row.sameHash = buckets[index];
      buckets[index] = row;
      lastHashed = row;
    }
    return buckets;
  }

  private @Nullable Row after(@Nullable Row row) {
    return row == null ? first : row.next;
  }

  private void unhash(Row row) {
    @Nullable Row[] buckets = requireNonNull(table);
    int index = row.hash & (buckets.length - 1);
    Row before = buckets[index];
    if (before == row) {
      buckets[index] = row.sameHash;
    } else {
      while (requireNonNull(before).sameHash != row) {
        before = before.sameHash;
      }
      before.sameHash = row.sameHash;
    }
    row.sameHash = null;
  }

  private Map<Entry, Anchor> anchorAll() {
    if (anchors == null) {
      anchors = new HashMap<>();
    }
    for (Row row = after(lastAnchored); row != null; row = row.next) {
      row.anchored = true;
      for (int position : positions) {
        Anchor anchor =
            anchors.computeIfAbsent(row.entries[position].origin(), fact -> new Anchor());
        anchor.rows.add(row);
        anchor.entered++;
      }
    }
    lastAnchored = last;
    return anchors;
  }

  private void unanchor(Row row) {
    Map<Entry, Anchor> index = requireNonNull(anchors);
    for (int position : positions) {
      Entry fact = row.entries[position].origin();
      Anchor anchor = requireNonNull(index.get(fact));
      if (--anchor.entered == 0) {
        index.remove(fact);
      } else if (anchor.rows.size() > 2 * anchor.entered + 2) {
        anchor.rows.removeIf(other -> !other.entered);
      }
    }
  }

  private void dropIndexes() {
    for (Row row = first; row != null; row = row.next) {
      row.hashed = false;
      row.anchored = false;
      row.sameHash = null;
    }
    table = null;
    anchors = null;
    lastHashed = null;
    lastAnchored = null;
    peak = size;
  }

  private int hashOf(Entry[] entries) {
    int hash = 0;
    for (int position : positions) {
      hash = HashMapping.combine(hash, entries[position].origin().hashCode());
    }
    return hash;
  }

  private boolean isSame(Entry[] some, Entry[] others) {
    for (int position : positions) {
      if (some[position].origin() != others[position].origin()) {
        return false;
      }
    }
    return true;
  }
}
