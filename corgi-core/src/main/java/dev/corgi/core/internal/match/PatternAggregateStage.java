package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate over one pattern, as most are. Its matches are single facts, so a cell keeps them in
 * one array, and a fact that goes finds its cells by its keys as one that comes does.
 */
final class PatternAggregateStage extends AggregateStage {
  private static final Object[] NONE = {};

  /** The receipt of a fact that has left. It keeps its place until such are half of the array. */
  private static final Object GONE = new Object();

  private final FactCollection collection;
  private final Entry[] row;
  private final List<Entry> found = new ArrayList<>();

  private static final class Listing extends Folding {
    /** Each fact, in arrival order, followed by its receipt. */
    @Nullable Object[] items = NONE;

    int end;
    int size;

    Listing(Entry[] entries) {
      super(entries);
    }

    Entry fact(int index) {
      return (Entry) requireNonNull(items[index]);
    }

    int indexOf(Entry fact) {
      int low = 0;
      for (int high = end / 2; low < high; ) {
        int middle = (low + high) >>> 1;
        if (Entry.ARRIVAL.compare(fact(2 * middle), fact) < 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      return 2 * low < end && items[2 * low] == fact && items[2 * low + 1] != GONE ? 2 * low : -1;
    }

    void compact(int room) {
      @Nullable Object[] kept = new Object[2 * room];
      int next = 0;
      for (int i = 0; i < end; i += 2) {
        if (items[i + 1] != GONE) {
          kept[next++] = items[i];
          kept[next++] = items[i + 1];
        }
      }
      items = kept;
      end = next;
    }
  }

  PatternAggregateStage(
      Memory memory, Step step, int base, Stage[] path, Step.Aggregate aggregate) {
    super(memory, step, base, path, aggregate);
    collection = ((JoinStage) inner[position]).collection;
    row = new Entry[position + 1];
  }

  static boolean fits(Step step) {
    return step.solePattern() != null && !requireNonNull(step.group()).followsHost();
  }

  @Override
  Folding create(Entry[] facts) {
    return new Listing(facts);
  }

  @Override
  void fill(Folding folding) {
    Listing cell = (Listing) folding;
    found.clear();
    for (MatchIterator matches = search(cell, false); matches.advance(); ) {
      found.add(matches.row[position]);
    }
    Entry gained = lastGained(cell);
    cell.cause = gained == null ? null : gained.cause();
    cell.items = found.isEmpty() ? NONE : new Object[2 * found.size()];
    cell.size = found.size();
    cell.end = 2 * cell.size;
    for (int i = 0; i < cell.size; i++) {
      cell.items[2 * i] = found.get(i);
    }
    found.clear();
    refold(cell);
  }

  /**
   * Returns the found fact that a network would add to a cell last. It takes updated facts first,
   * then those that the cell's own change lets in, then new ones.
   */
  private @Nullable Entry lastGained(Listing cell) {
    Entry updated = null;
    for (int i = found.size() - 1; i >= 0; i--) {
      Entry fact = found.get(i);
      if (cell.indexOf(fact) < 0) {
        if (fact.origin() == fact || fact.born() < collection.changed()) {
          return fact;
        }
        updated = updated == null ? fact : updated;
      }
    }
    return updated;
  }

  @Override
  void keep(Folding folding, Entry[] match, @Nullable Object receipt) {
    Listing cell = (Listing) folding;
    if (cell.end == cell.items.length) {
      cell.compact(cell.size + cell.size / 2 + 2);
    }
    cell.items[cell.end++] = match[position];
    cell.items[cell.end++] = receipt;
    cell.size++;
  }

  @Override
  void refold(Folding folding) {
    Listing cell = (Listing) folding;
    System.arraycopy(cell.entries, 0, row, 0, position);
    for (int i = 0; i < cell.end; i += 2) {
      if (cell.items[i + 1] != GONE) {
        row[position] = cell.fact(i);
        cell.items[i + 1] = cell.fold().add(row);
      }
    }
  }

  @Override
  @Nullable Object causeOfLast(Folding folding) {
    Listing cell = (Listing) folding;
    return cell.end == 0 ? null : cell.fact(cell.end - 2).cause();
  }

  @Override
  void takeLosses() {
    List<Entry> graveyard = collection.graveyard();
    List<GroupCell> holding = new ArrayList<>();
    for (int i = collection.firstDeathAfter(advanced); i < graveyard.size(); i++) {
      Entry dead = graveyard.get(i);
      if (dead.born() <= advanced) {
        // Collected first, because a fold that throws stops its cell from waiting.
        finder.forEachHolding(dead, holding::add);
        holding.forEach(cell -> remove((Listing) cell, dead));
        holding.clear();
      }
    }
  }

  private void remove(Listing cell, Entry dead) {
    int index = cell.indexOf(dead);
    if (index < 0 || !isCurrent(cell)) {
      return;
    }
    Object receipt = cell.items[index + 1];
    cell.items[index + 1] = GONE;
    cell.size--;
    while (cell.end > 0 && cell.items[cell.end - 1] == GONE) {
      cell.end -= 2;
      cell.items[cell.end] = null;
    }
    if (cell.items.length > 4 * cell.size + 8) {
      cell.compact(cell.size + 2);
    }
    System.arraycopy(cell.entries, 0, row, 0, position);
    row[position] = dead;
    touch(cell);
    guarded(cell, () -> takeOut(cell, row, receipt));
  }

  @Override
  boolean hasMembers() {
    return cells.size() > 0;
  }

  @Override
  void forget(Folding folding) {
    super.forget(folding);
    Listing cell = (Listing) folding;
    cell.items = NONE;
    cell.end = 0;
    cell.size = 0;
  }

  @Override
  boolean agrees(Folding cell, long matches) {
    return ((Listing) cell).size == matches;
  }
}
