package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cells by the key with which they look for their group's first pattern, in rings of equal keys.
 * The key is the hash of the equalities or, if the cells are sorted, the bits of one order
 * relation.
 */
final class WaitingCells {
  /** The ring of the cells without a usable key, which every fact may concern. */
  private static final Long ANY = Long.MAX_VALUE;

  private Map<Long, GroupCell> rings;
  private int peak;

  WaitingCells(boolean sorted) {
    rings = sorted ? new TreeMap<>() : new LinkedHashMap<>();
  }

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
    if (peak > 8 * rings.size() + 64 && rings instanceof LinkedHashMap) {
      rings = new LinkedHashMap<>(rings);
      peak = rings.size();
    }
  }

  /** Offers the cells whose keys may stand in a relation to a fact's, and counts them. */
  int forEachWithKey(long key, Operator operator, Consumer<GroupCell> action) {
    if (!(rings instanceof TreeMap<Long, GroupCell> sorted)) {
      return forEachIn(rings.get(key), action);
    }
    int count = 0;
    // Different objects can have the same bits, so the key itself is always included.
    for (GroupCell head :
        (operator.accepts(1) ? sorted.headMap(key, true) : sorted.tailMap(key, true)).values()) {
      count += forEachIn(head, action);
    }
    return count;
  }

  void forEachWithoutKey(Consumer<GroupCell> action) {
    forEachIn(rings.get(ANY), action);
  }

  void forEach(Consumer<GroupCell> action) {
    rings.values().forEach(head -> forEachIn(head, action));
  }

  private static int forEachIn(@Nullable GroupCell head, Consumer<GroupCell> action) {
    int count = 0;
    for (GroupCell cell = head;
        cell != null;
        cell = cell.nextWaiting == head ? null : cell.nextWaiting) {
      action.accept(cell);
      count++;
    }
    return count;
  }

  private static Long ringOf(GroupCell cell) {
    return cell.hasKey ? Long.valueOf(cell.key) : ANY;
  }
}
