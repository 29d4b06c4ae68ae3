package dev.corgi.core.internal.tally;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The partners of each given entry, as two spans of the scanned entries in some order: all that
 * have its equal keys, cut by the ranges on one column or else by one {@code !=}.
 */
final class Spans {
  /** The indexes of the scanned entries that have a place, in their order. */
  final int[] order;

  /** The indexes of the others, which may be the partner of any. */
  final int[] loose;

  /** Whether the spans stand for every term. */
  final boolean complete;

  private final Domain given;
  private final Domain scanned;

  // By entry, the scanned ones first.
  private final boolean[] placed;
  private final long[] groups;
  private final long @Nullable [] differing;

  private final List<Term> ranges = new ArrayList<>();

  private record Value(long group, long bits, @Nullable Object object) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Value that
          && group == that.group
          && KeyValue.holds(bits, object, Operator.EQUAL, that.bits, that.object);
    }

    @Override
    public int hashCode() {
      return Long.hashCode(group * 0x9E3779B97F4A7C15L + bits);
    }
  }

  /**
   * Sorts the scanned entries.
   *
   * @param terms relations whose own side is the scanned one
   * @param steady tells whether the terms say all about an entry
   */
  Spans(Domain given, Domain scanned, List<Term> terms, Predicate<Entry> steady) {
    this.given = given;
    this.scanned = scanned;
    placed = new boolean[scanned.size() + given.size()];
    for (int i = 0; i < placed.length; i++) {
      placed[i] = steady.test(entry(i)) && hasPlace(i, terms);
    }
    long[] equal = new long[placed.length];
    Term differs = null;
    int served = 0;
    for (Term term : terms) {
      if (term.operator() == Operator.EQUAL) {
        equal = number(term, equal);
        served++;
      } else if (!term.operator().isOrder()) {
        differs = term;
      } else if (ranges.isEmpty() || ranges.get(0).own() == term.own()) {
        ranges.add(term);
      }
    }
    groups = equal;
    differing = differs != null && ranges.isEmpty() ? number(differs, equal) : null;
    complete = served + ranges.size() + (differing == null ? 0 : 1) == terms.size();
    loose = IntStream.range(0, scanned.size()).filter(i -> !placed[i]).toArray();
    Integer[] sorted =
        IntStream.range(0, scanned.size()).filter(i -> placed[i]).boxed().toArray(Integer[]::new);
    Arrays.sort(
        sorted,
        (one, other) ->
            groups[one] != groups[other]
                ? Long.compare(groups[one], groups[other])
                : compare(one, other, ranges.isEmpty() ? -1 : ranges.get(0).own()));
    order = Arrays.stream(sorted).mapToInt(Integer::intValue).toArray();
  }

  private Entry entry(int index) {
    return index < scanned.size() ? scanned.get(index) : given.get(index - scanned.size());
  }

  private int column(Term term, int index) {
    return index < scanned.size() ? term.own() : term.other();
  }

  private boolean hasPlace(int index, List<Term> terms) {
    for (Term term : terms) {
      Object key = entry(index).object(column(term, index));
      if (key != null
          && (!KeyValue.isDecisive(key) || (key == KeyValue.NULL && term.operator().isOrder()))) {
        return false;
      }
    }
    return true;
  }

  /** Gives one number to the entries that have one group, and equal keys under a term. */
  private long[] number(Term term, long[] within) {
    Map<Value, Integer> numbers = new HashMap<>();
    long[] numbered = new long[placed.length];
    for (int i = 0; i < placed.length; i++) {
      if (placed[i]) {
        int column = column(term, i);
        Value value = new Value(within[i], entry(i).bits(column), entry(i).object(column));
        numbered[i] = numbers.computeIfAbsent(value, absent -> numbers.size());
      }
    }
    return numbered;
  }

  /** Orders a scanned entry and any other of its group, whose key is in a column. */
  private int compare(int own, int other, int column) {
    if (ranges.isEmpty()) {
      return differing == null ? 0 : Long.compare(differing[own], differing[other]);
    }
    int sorted = ranges.get(0).own();
    Entry left = scanned.get(own);
    Entry right = entry(other);
    return KeyValue.compare(
        left.bits(sorted), left.object(sorted), right.bits(column), right.object(column));
  }

  /** Writes the start and end of two spans, or returns false if a given entry has no place. */
  boolean locate(int index, int[] bounds, int offset) {
    int own = scanned.size() + index;
    if (!placed[own]) {
      return false;
    }
    int start = firstOfGroup(groups[own]);
    int end = firstOfGroup(groups[own] + 1);
    int low = start;
    int high = end;
    for (Term range : ranges) {
      Operator operator = range.operator();
      if (operator.accepts(1)) {
        low = rank(low, high, own, range.other(), !operator.accepts(0));
      } else {
        high = rank(low, high, own, range.other(), operator.accepts(0));
      }
    }
    bounds[offset] = low;
    bounds[offset + 1] = differing == null ? high : rank(start, end, own, -1, false);
    bounds[offset + 2] = differing == null ? end : rank(start, end, own, -1, true);
    bounds[offset + 3] = end;
    return true;
  }

  private int firstOfGroup(long group) {
    int low = 0;
    int high = order.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (groups[order[middle]] < group) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns where, between two places, the keys end that are below an entry's, or also equal. */
  private int rank(int from, int to, int other, int column, boolean withEqual) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      int comparison = compare(order[middle], other, column);
      if (comparison < 0 || (withEqual && comparison == 0)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
