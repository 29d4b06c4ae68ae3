package dev.corgi.core.internal.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The mapping of an arbitrary predicate: the paper's growable truth table, one row per left entry.
 *
 * <p>A bit means something only for a pair that has been tested since both took their slots; its
 * owner tests every pair that can be part of a match. A row is copied before it changes for a
 * partner that an unfinished iterator can see.
 */
public final class BitMatrix {
  private static final BitRow EMPTY = new BitRow();

  private final @Nullable FactCollection left;
  private final FactCollection right;
  private final Budget budget;
  private final SlotData rowSlots = new RowSlots();
  private final SlotData bitSlots = new BitSlots();
  private @Nullable BitRow[] rows = new BitRow[0];

  /** Creates a matrix; without a left collection it has the one row of {@link Entry#UNIT}. */
  public BitMatrix(@Nullable FactCollection left, FactCollection right, Budget budget) {
    this.left = left;
    this.right = right;
    this.budget = budget;
    right.attach(bitSlots);
    if (left != null) {
      left.attach(rowSlots);
    }
  }

  /** Returns the row of an entry as it was at a time. */
  public BitRow row(Entry entry, long time) {
    BitRow row = entry.slot < rows.length ? rows[entry.slot] : null;
    while (row != null && row.time > time) {
      row = row.previous;
    }
    return row == null ? EMPTY : row;
  }

  public boolean isEmpty(Entry entry) {
    return entry.slot >= rows.length || rows[entry.slot] == null;
  }

  /** Records the outcome of a test at the current time. */
  public void set(Entry entry, Entry partner, boolean related, long now) {
    BitRow row = entry.slot < rows.length ? rows[entry.slot] : null;
    if (row == null ? !related : row.time != now && row.contains(partner) == related) {
      return;
    }
    if (row == null || row.time != now) {
      row = rowToWrite(entry.slot, row, partner, now);
    }
    if (related) {
      long before = row.bytes();
      row.set(partner, true, right.slots());
      budget.add(row.bytes() - before);
    } else {
      row.set(partner, false, right.slots());
    }
  }

  /** Gives back all room, when the matrix is no longer used. */
  public void close() {
    budget.add(-bytes());
    right.detach(bitSlots);
    if (left != null) {
      left.detach(rowSlots);
    }
  }

  private BitRow rowToWrite(int slot, @Nullable BitRow current, Entry partner, long now) {
    if (current != null && current.previous != null && !right.isReplayed(0, now)) {
      budget.add(-bytes(current.previous));
      current.previous = null;
    }
    if (current != null && !right.isReplayed(Math.max(partner.born, current.time), now)) {
      return current;
    }
    if (slot >= rows.length) {
      rows = Arrays.copyOf(rows, Math.max(slot + 1, 2 * rows.length));
    }
    BitRow row = current == null ? new BitRow() : current.successor();
    row.time = now;
    rows[slot] = row;
    budget.add(row.bytes());
    return row;
  }

  private long bytes() {
    return Arrays.stream(rows).mapToLong(BitMatrix::bytes).sum();
  }

  private static long bytes(@Nullable BitRow newest) {
    long total = 0;
    for (BitRow row = newest; row != null; row = row.previous) {
      total += row.bytes();
    }
    return total;
  }

  private final class RowSlots implements SlotData {
    @Override
    public void release(Entry entry, int slot) {
      if (slot < rows.length) {
        budget.add(-bytes(rows[slot]));
        rows[slot] = null;
      }
    }

    @Override
    public void move(int from, int to) {
      if (from < rows.length) {
        rows[to] = rows[from];
      }
    }

    @Override
    public void truncate(int slots) {
      rows = Arrays.copyOf(rows, slots);
    }
  }

  private final class BitSlots implements SlotData {
    @Override
    public void release(Entry entry, int slot) {
      // The bits stay: whoever takes the slot next is tested before they are read.
    }

    @Override
    public void move(int from, int to) {
      for (BitRow row : rows) {
        if (row != null) {
          row.moveSlot(from, to);
        }
      }
    }

    @Override
    public void truncate(int slots) {
      long before = bytes();
      for (BitRow row : rows) {
        if (row != null) {
          row.truncate(slots);
        }
      }
      budget.add(bytes() - before);
    }
  }
}
