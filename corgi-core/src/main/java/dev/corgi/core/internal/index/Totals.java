package dev.corgi.core.internal.index;

import dev.corgi.core.internal.graph.Totalling;

/** How many members an accumulate has, and the sum or the least of each function's numbers. */
public final class Totals {
  private final Totalling functions;
  private final long[] values;
  private long members;

  /** The places of the first and the last member, among the facts that were last added. */
  int first;

  int last;

  public Totals(Totalling functions) {
    this.functions = functions;
    values = new long[functions.width()];
    clear();
  }

  public void clear() {
    members = 0;
    first = Integer.MAX_VALUE;
    last = -1;
    for (int i = 0; i < values.length; i++) {
      values[i] = functions.needsLeast(i) ? Long.MAX_VALUE : 0;
    }
  }

  public long members() {
    return members;
  }

  public long[] values() {
    return values;
  }

  public int first() {
    return first;
  }

  public int last() {
    return last;
  }

  /** Adds the numbers of one member, or the totals of several. */
  public void add(long count, long[] numbers) {
    members += count;
    for (int i = 0; i < values.length; i++) {
      values[i] =
          functions.needsLeast(i) ? Math.min(values[i], numbers[i]) : values[i] + numbers[i];
    }
  }

  /** Notes the place of a member. */
  public void reach(int place) {
    first = Math.min(first, place);
    last = Math.max(last, place);
  }

  /** Takes a member out, or returns false if the others must be added up again. */
  public boolean remove(long[] numbers) {
    members--;
    boolean known = true;
    for (int i = 0; i < values.length; i++) {
      if (functions.needsLeast(i)) {
        known &= numbers[i] > values[i];
      } else {
        values[i] -= numbers[i];
      }
    }
    return known;
  }
}
