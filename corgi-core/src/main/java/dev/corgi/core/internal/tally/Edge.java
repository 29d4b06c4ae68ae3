package dev.corgi.core.internal.tally;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** All that holds between two variables, seen from the one that sums up the other. */
public final class Edge {
  private final Domain given;
  private final Domain scanned;
  private final Spans spans;
  private final int[] bounds;
  private final boolean[] located;
  private final boolean keysSuffice;
  private final BiPredicate<Entry, Entry> test;
  private final Environment environment;

  /**
   * What holds between two variables.
   *
   * @param terms relations whose own side is the scanned one
   * @param steady tells whether the terms say all about an entry, if there are no other conditions
   * @param test asks all conditions of a given and a scanned entry
   */
  public record Conditions(
      List<Term> terms,
      boolean hasOthers,
      Predicate<Entry> steady,
      BiPredicate<Entry, Entry> test) {}

  public Edge(Domain given, Domain scanned, Conditions conditions, Environment environment) {
    this.given = given;
    this.scanned = scanned;
    this.environment = environment;
    test = conditions.test;
    spans = new Spans(given, scanned, conditions.terms, conditions.steady);
    keysSuffice = spans.complete && !conditions.hasOthers;
    bounds = new int[4 * given.size()];
    located = new boolean[given.size()];
    for (int i = 0; i < located.length; i++) {
      located[i] = spans.locate(i, bounds, 4 * i);
    }
  }

  /** Multiplies the value of each given entry by the sum of its partners' values. */
  public void gather(Semiring ring, long[] own, long[] partners) {
    long[] tree = keysSuffice ? tree(ring, partners) : partners;
    environment.spend(given.size() + (long) scanned.size());
    for (int i = 0; i < located.length; i++) {
      if (own[i] == ring.zero()) {
        continue;
      }
      long sum;
      if (!located[i]) {
        sum = tested(i, spans.order, 0, spans.order.length, ring, partners);
      } else if (keysSuffice) {
        sum = ring.plus(sum(ring, tree, 4 * i), sum(ring, tree, 4 * i + 2));
      } else {
        sum =
            ring.plus(
                tested(i, spans.order, bounds[4 * i], bounds[4 * i + 1], ring, partners),
                tested(i, spans.order, bounds[4 * i + 2], bounds[4 * i + 3], ring, partners));
      }
      sum = ring.plus(sum, tested(i, spans.loose, 0, spans.loose.length, ring, partners));
      own[i] = ring.times(own[i], sum);
    }
  }

  /** Sums the values of those among some scanned entries that pass the test with a given one. */
  private long tested(int index, int[] among, int from, int to, Semiring ring, long[] values) {
    if (from < to) {
      environment.pauseIfAsked();
      environment.spend((long) to - from);
    }
    long sum = ring.zero();
    for (int i = from; i < to; i++) {
      long with = ring.plus(sum, values[among[i]]);
      if (with != sum && test.test(given.get(index), scanned.get(among[i]))) {
        sum = with;
      }
    }
    return sum;
  }

  /** Returns a segment tree, whose second half is the values in the order of the spans. */
  private long[] tree(Semiring ring, long[] values) {
    int size = spans.order.length;
    long[] tree = new long[2 * size];
    for (int i = 0; i < size; i++) {
      tree[size + i] = values[spans.order[i]];
    }
    for (int i = size - 1; i > 0; i--) {
      tree[i] = ring.plus(tree[2 * i], tree[2 * i + 1]);
    }
    return tree;
  }

  private long sum(Semiring ring, long[] tree, int span) {
    long sum = ring.zero();
    int low = bounds[span] + spans.order.length;
    int high = bounds[span + 1] + spans.order.length;
    for (; low < high; low >>= 1, high >>= 1) {
      if ((low & 1) == 1) {
        sum = ring.plus(sum, tree[low++]);
      }
      if ((high & 1) == 1) {
        sum = ring.plus(sum, tree[--high]);
      }
    }
    return sum;
  }
}
