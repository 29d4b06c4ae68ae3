package dev.corgi.core.internal.index;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Totalling;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;

/**
 * Adds up the facts that a prefix meets, in time that does not depend on how many they are. A sum
 * is a difference of running totals, and a least value comes from a segment tree.
 */
public final class RangeTotals {
  private final KeyTree tree;
  private final Totalling functions;

  /** By function, its running totals or its segment tree. */
  private final long[][] tables;

  private final long[] firsts;
  private final long[] lasts;
  private final long[] scratch;

  /**
   * Indexes some facts, none of which has an odd key.
   *
   * @param numbers gives what a fact adds to each function
   */
  public RangeTotals(
      List<Relation> relations,
      Row[] facts,
      Totalling functions,
      Function<Row, long[]> numbers,
      Environment environment) {
    this.functions = functions;
    tree = new KeyTree(relations, facts, true, false, new BitSet(), environment);
    tables = new long[functions.width()][];
    scratch = new long[tables.length];
    for (int i = 0; i < tables.length; i++) {
      int function = i;
      IntToLongFunction number = entry -> numbers.apply(facts[tree.placeOf(entry)])[function];
      tables[i] = functions.needsLeast(i) ? segmentTree(number) : runningTotals(number);
    }
    firsts = segmentTree(tree::placeOf);
    lasts = segmentTree(entry -> -tree.placeOf(entry));
  }

  private long[] runningTotals(IntToLongFunction number) {
    long[] totals = new long[tree.size() + 1];
    for (int entry = 0; entry < tree.size(); entry++) {
      totals[entry + 1] = totals[entry] + number.applyAsLong(entry);
    }
    return totals;
  }

  /** Has the entries in its second half, and at each other n the least of 2n and 2n + 1. */
  private long[] segmentTree(IntToLongFunction number) {
    int size = tree.size();
    long[] least = new long[2 * size];
    for (int node = 2 * size - 1; node > 0; node--) {
      least[node] =
          node >= size
              ? number.applyAsLong(node - size)
              : Math.min(least[2 * node], least[2 * node + 1]);
    }
    return least;
  }

  private static long leastIn(long[] segments, int from, int to) {
    long least = Long.MAX_VALUE;
    int size = segments.length / 2;
    for (int left = from + size, right = to + size;
        left < right;
        left = (left + 1) / 2, right /= 2) {
      least = Math.min(least, Math.min(segments[left], segments[right - 1]));
    }
    return least;
  }

  /** Adds the facts that meet a prefix, which has no odd key. */
  public void addTo(Totals totals, Row prefix) {
    tree.find(prefix, 0);
    for (int span = 0; span < tree.spanCount(); span++) {
      int from = tree.spanStart(span);
      int to = tree.spanEnd(span);
      for (int i = 0; i < tables.length; i++) {
        scratch[i] =
            functions.needsLeast(i)
                ? leastIn(tables[i], from, to)
                : tables[i][to] - tables[i][from];
      }
      totals.add(to - from, scratch);
      totals.reach((int) leastIn(firsts, from, to));
      totals.reach((int) -leastIn(lasts, from, to));
    }
  }
}
