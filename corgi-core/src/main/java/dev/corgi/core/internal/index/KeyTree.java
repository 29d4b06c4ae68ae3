package dev.corgi.core.internal.index;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of one side that meet some relations with a row of the other.
 *
 * <p>The entries are sorted by their keys of equality, and then by one key of order, so a binary
 * search serves those. Any further key has a zone map: a binary tree with the least and the
 * greatest value below each node. For overlapping intervals, say, the entries are sorted by their
 * start, and the tree skips each stretch in which all end too early.
 *
 * <p>A row has one entry, or one for each member if its key is a collection. A lookup gives spans
 * of neighbouring entries.
 */
final class KeyTree {
  private static final int LEAF_SIZE = 8;

  private final Environment environment;
  private final Bound[] bounds;
  private final KeyColumn[] columns;

  /** How many of the first columns a binary search serves. */
  private final int searched;

  /** The column of the rows' own places, if lookups may leave out the first rows. */
  private final @Nullable KeyColumn places;

  private final int leaves;

  /** By entry, the place of its row. */
  private int[] rows;

  private int size;

  /** The start and the end of each span that the last lookup has found. */
  private int[] spans = new int[8];

  private int spanCount;

  /** Asks for the entries with {@code column operator value}, where a probe has the value. */
  private record Bound(KeyColumn column, Operator operator, Key key, KeyValue value) {}

  /**
   * Reads the keys of some rows.
   *
   * @param ofFacts whether the rows are facts, and not prefixes
   * @param skips whether a lookup may leave out the first rows
   * @param odd gets the places of the rows that have an odd key, and so no entry
   */
  KeyTree(
      List<Relation> relations,
      Row[] all,
      boolean ofFacts,
      boolean skips,
      BitSet odd,
      Environment environment) {
    this.environment = environment;
    List<KeyColumn> made = new ArrayList<>();
    bounds = new Bound[relations.size()];
    for (int i = 0; i < bounds.length; i++) {
      Relation relation = relations.get(i);
      Operator operator = ofFacts ? relation.operator() : relation.operator().mirrored();
      KeyColumn column =
          columnOf(ofFacts ? relation.own() : relation.other(), operator, made, all.length);
      bounds[i] =
          new Bound(column, operator, ofFacts ? relation.other() : relation.own(), new KeyValue());
    }
    made.sort(Comparator.comparingInt(this::sortPriority));
    rows = new int[all.length];
    read(all, made.toArray(KeyColumn[]::new), odd);

    int equalities =
        (int) made.stream().filter(column -> column.operator == Operator.EQUAL).count();
    int sorted = Math.min(made.size(), equalities + 1);
    searched =
        sorted > 0 && made.get(sorted - 1).operator == Operator.NOT_EQUAL ? equalities : sorted;
    places = skips ? placesColumn() : null;
    if (places != null) {
      made.add(places);
    }
    columns = made.toArray(KeyColumn[]::new);
    sort(sorted);
    leaves = 2 * Integer.highestOneBit(size / LEAF_SIZE + 1);
  }

  private static KeyColumn columnOf(
      Key key, Operator operator, List<KeyColumn> made, int capacity) {
    for (KeyColumn column : made) {
      if (operator.isOrder() && column.operator.isOrder() && column.key.equals(key)) {
        return column;
      }
    }
    made.add(new KeyColumn(key, operator, capacity));
    return made.get(made.size() - 1);
  }

  /** Equalities come first, then a range with two ends, then one with one. */
  private int sortPriority(KeyColumn column) {
    if (!column.operator.isOrder()) {
      return column.operator == Operator.EQUAL ? Integer.MIN_VALUE : 0;
    }
    return (int) -Arrays.stream(bounds).filter(bound -> bound.column == column).count();
  }

  private void read(Row[] all, KeyColumn[] keyed, BitSet odd) {
    KeyValue[] values = new KeyValue[keyed.length];
    Arrays.setAll(values, i -> new KeyValue());
    for (int row = 0; row < all.length; row++) {
      int many = -1;
      boolean meetsAny = true;
      for (int i = 0; i < keyed.length; i++) {
        values[i].read(keyed[i].key, all[row], environment);
        Object object = values[i].object();
        if (object == KeyValue.ODD) {
          odd.set(row);
          meetsAny = false;
        } else if (object instanceof KeyValue.AnyOf) {
          many = i;
        } else if (object == KeyValue.NULL && keyed[i].operator.isOrder()) {
          meetsAny = false;
        }
      }
      if (meetsAny && many < 0) {
        add(row, keyed, values);
      } else if (meetsAny) {
        for (Object member : membersOf(values[many])) {
          values[many].setHashed(member);
          add(row, keyed, values);
        }
      }
    }
    for (KeyColumn column : keyed) {
      column.encode(size);
    }
  }

  private static Object[] membersOf(KeyValue value) {
    return ((KeyValue.AnyOf) requireNonNull(value.object())).members();
  }

  private void add(int row, KeyColumn[] keyed, KeyValue[] values) {
    if (size == rows.length) {
      rows = Arrays.copyOf(rows, 2 * size + 1);
    }
    for (int i = 0; i < keyed.length; i++) {
      keyed[i].put(size, values[i]);
    }
    rows[size++] = row;
  }

  private KeyColumn placesColumn() {
    KeyColumn column = new KeyColumn((row, out) -> {}, Operator.GREATER_OR_EQUAL, size);
    Arrays.setAll(column.codes, entry -> rows[entry]);
    return column;
  }

  private void sort(int byColumns) {
    int[] order = new int[size];
    Arrays.setAll(order, entry -> entry);
    for (int i = byColumns - 1; i >= 0; i--) {
      order = RadixSort.sort(order, columns[i].codes);
    }
    for (KeyColumn column : columns) {
      column.reorder(order);
    }
    for (int i = 0; i < size; i++) {
      order[i] = rows[order[i]];
    }
    rows = order;
  }

  /**
   * Finds the entries that a row of the other side meets.
   *
   * @param firstPlace rows before this are left out
   * @return false if the probe has an odd key
   */
  boolean find(Row probe, int firstPlace) {
    spanCount = 0;
    KeyValue many = null;
    for (Bound bound : bounds) {
      bound.value.read(bound.key, probe, environment);
      if (bound.value.object() == KeyValue.ODD) {
        return false;
      }
      many = bound.value.object() instanceof KeyValue.AnyOf ? bound.value : many;
    }
    if (many == null) {
      search(firstPlace);
    } else {
      for (Object member : membersOf(many)) {
        many.setHashed(member);
        search(firstPlace);
      }
    }
    return true;
  }

  private void search(int firstPlace) {
    for (KeyColumn column : columns) {
      column.reset();
    }
    for (Bound bound : bounds) {
      if (!bound.column.restrict(bound.operator, bound.value)) {
        return;
      }
    }
    if (places != null) {
      places.low = firstPlace;
    }
    int from = 0;
    int to = size;
    for (int i = 0; i < searched; i++) {
      KeyColumn column = columns[i];
      from =
          column.low == Long.MIN_VALUE ? from : firstAbove(column.codes, column.low - 1, from, to);
      to = firstAboveNear(column.codes, column.high, from, to);
    }
    if (searched == columns.length) {
      addSpan(from, to);
    } else if (to - from <= 2 * LEAF_SIZE) {
      filter(from, to);
    } else {
      for (int i = searched; i < columns.length; i++) {
        columns[i].summarise(leaves, LEAF_SIZE);
      }
      descend(1, 0, leaves * LEAF_SIZE, from, to);
    }
  }

  private static int firstAbove(long[] codes, long limit, int from, int to) {
    int first = from;
    for (int left = to - from; left > 0; ) {
      int half = left >>> 1;
      boolean above = codes[first + half] > limit;
      first = above ? first : first + half + 1;
      left = above ? half : left - half - 1;
    }
    return first;
  }

  /** The same where the answer is mostly close to the start. */
  private static int firstAboveNear(long[] codes, long limit, int from, int to) {
    int near = Math.min(to, from + LEAF_SIZE);
    return near < to && codes[near] <= limit
        ? firstAbove(codes, limit, near, to)
        : firstAbove(codes, limit, from, near);
  }

  /** Looks at the entries from {@code start} on that a node covers, within a wanted stretch. */
  private void descend(int node, int start, int length, int from, int to) {
    int first = Math.max(start, from);
    int end = Math.min(start + length, to);
    if (first >= end) {
      return;
    }
    boolean all = true;
    for (int i = searched; i < columns.length; i++) {
      if (columns[i].rejectsAll(node)) {
        return;
      }
      all &= columns[i].acceptsAll(node);
    }
    if (all) {
      addSpan(first, end);
    } else if (length == LEAF_SIZE) {
      filter(first, end);
    } else {
      descend(2 * node, start, length / 2, from, to);
      descend(2 * node + 1, start + length / 2, length / 2, from, to);
    }
  }

  private void filter(int from, int to) {
    for (int entry = from; entry < to; entry++) {
      boolean accepted = true;
      for (int i = searched; i < columns.length; i++) {
        accepted &= columns[i].accepts(entry);
      }
      if (accepted) {
        addSpan(entry, entry + 1);
      }
    }
  }

  private void addSpan(int from, int to) {
    if (spanCount > 0 && spans[2 * spanCount - 1] == from) {
      spans[2 * spanCount - 1] = to;
    } else if (from < to) {
      spans = 2 * spanCount < spans.length ? spans : Arrays.copyOf(spans, 2 * spans.length);
      spans[2 * spanCount] = from;
      spans[2 * spanCount++ + 1] = to;
    }
  }

  int size() {
    return size;
  }

  int placeOf(int entry) {
    return rows[entry];
  }

  int spanCount() {
    return spanCount;
  }

  int spanStart(int span) {
    return spans[2 * span];
  }

  int spanEnd(int span) {
    return spans[2 * span + 1];
  }
}
