package dev.corgi.core.internal.index;

/** A stable sort of entries by a long each, in time linear in their number. */
final class RadixSort {
  private static final int WIDEST_DIGIT = 11;

  private RadixSort() {}

  /** Returns the entries of an order, by ascending code. It may reuse the array. */
  static int[] sort(int[] order, long[] codes) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int entry : order) {
      least = Math.min(least, codes[entry]);
      greatest = Math.max(greatest, codes[entry]);
    }
    int bits = order.length < 2 ? 0 : Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
    int width = Math.min(WIDEST_DIGIT, Integer.SIZE - Integer.numberOfLeadingZeros(order.length));
    int mask = (1 << width) - 1;
    int[] from = order;
    int[] to = new int[order.length];
    for (int shift = 0; shift < bits; shift += width) {
      int[] starts = new int[mask + 2];
      for (int entry : from) {
        starts[((int) (codes[entry] - least >>> shift) & mask) + 1]++;
      }
      for (int digit = 1; digit <= mask; digit++) {
        starts[digit] += starts[digit - 1];
      }
      for (int entry : from) {
        to[starts[(int) (codes[entry] - least >>> shift) & mask]++] = entry;
      }
      int[] done = to;
      to = from;
      from = done;
    }
    return from;
  }
}
