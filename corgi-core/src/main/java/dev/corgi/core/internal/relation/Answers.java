package dev.corgi.core.internal.relation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A row of a truth table: the slots of an entry's partners, as bits or, if few, in a list. */
final class Answers {

  private final @Nullable BitSet bits;
  private final int @Nullable [] slots;

  Answers(BitSet ones) {
    boolean few = ones.cardinality() < ones.length() / Integer.SIZE;
    bits = few ? null : ones.get(0, ones.length());
    slots = few ? ones.stream().toArray() : null;
  }

  boolean has(int slot) {
    return bits != null ? bits.get(slot) : Arrays.binarySearch(requireNonNull(slots), slot) >= 0;
  }

  long bytes() {
    return bits != null
        ? bits.size() / Byte.SIZE
        : (long) Integer.BYTES * requireNonNull(slots).length;
  }
}
