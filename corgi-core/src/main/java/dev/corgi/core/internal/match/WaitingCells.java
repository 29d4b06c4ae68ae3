package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cells by the equality keys of their group's first pattern, in rings of equal hash. */
final class WaitingCells {
  /** The ring of the cells without a usable key, which every fact may concern. */
  private static final Long ANY = Long.MAX_VALUE;

  private Map<Long, GroupCell> rings = new LinkedHashMap<>();
  private int peak;

  void add(GroupCell cell) {
    cell.waiting = true;
    GroupCell head = rings.putIfAbsent(ringOf(cell), cell);
    GroupCell tail = head == null ? cell : requireNonNull(head.previousWaiting);
    GroupCell next = head == null ? cell : head;
    cell.previousWaiting = tail;
    cell.nextWaiting = next;
    tail.nextWaiting = cell;
    next.previousWaiting = cell;
    peak = Math.max(peak, rings.size());
  }

  void remove(GroupCell cell) {
    cell.waiting = false;
    GroupCell next = requireNonNull(cell.nextWaiting);
    if (next == cell) {
      rings.remove(ringOf(cell));
    } else {
      next.previousWaiting = cell.previousWaiting;
      requireNonNull(cell.previousWaiting).nextWaiting = next;
      rings.replace(ringOf(cell), cell, next);
    }
    cell.previousWaiting = null;
    cell.nextWaiting = null;
    if (peak > 8 * rings.size() + 64) {
      rings = new LinkedHashMap<>(rings);
      peak = rings.size();
    }
  }

  void forEachWithKey(int key, Consumer<GroupCell> action) {
    forEachIn(rings.get((long) key), action);
  }

  void forEachWithoutKey(Consumer<GroupCell> action) {
    forEachIn(rings.get(ANY), action);
  }

  void forEach(Consumer<GroupCell> action) {
    rings.values().forEach(head -> forEachIn(head, action));
  }

  private static void forEachIn(@Nullable GroupCell head, Consumer<GroupCell> action) {
    for (GroupCell cell = head;
        cell != null;
        cell = cell.nextWaiting == head ? null : cell.nextWaiting) {
      action.accept(cell);
    }
  }

  private static Long ringOf(GroupCell cell) {
    return cell.hasKey ? Long.valueOf(cell.key) : ANY;
  }
}
