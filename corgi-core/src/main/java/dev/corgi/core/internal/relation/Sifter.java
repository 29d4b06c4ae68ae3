package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import org.jspecify.annotations.Nullable;

/**
 * Compares blocks of a column with a key, for one term of a scan. It keeps its last answer, a row
 * of the paper's bit matrix, since the key of an early variable stays while later ones move.
 */
final class Sifter {
  /** A bit for each entry that is not ruled out, at its place in the block of 64. */
  long passed;

  /** Those of them that must still be asked, because a key is odd or may change. */
  long doubtful;

  private final Column column;
  private final Operator operator;

  // What was asked last.
  private int lastStart;
  private int lastEnd;
  private long lastBits;
  private @Nullable Object lastObject;

  Sifter(Column column, Operator operator) {
    this.column = column;
    this.operator = operator;
  }

  /** Answers for some entries of one block. */
  void sift(int start, int end, long bits, @Nullable Object object) {
    if (bits != lastBits || object != lastObject || start != lastStart || end != lastEnd) {
      compare(start, end, bits, object);
      lastStart = start;
      lastEnd = end;
      lastBits = bits;
      lastObject = object;
    }
  }

  private void compare(int start, int end, long bits, @Nullable Object object) {
    int block = start / Long.SIZE;
    long asked = -1L << start & -1L >>> -end;
    column.cover(end);
    long ones = column.compare(start, end, operator, bits);
    long open = asked & (object == null ? column.objectsIn(block) : -1);
    if (!operator.isOrder() && object != KeyValue.ODD) {
      // Different hashes tell that two keys differ.
      open &= (operator == Operator.EQUAL ? ones : ~ones) | column.vagueIn(block);
    }
    doubtful = open & (KeyValue.isDecisive(object) ? column.vagueIn(block) : -1);
    passed = (asked & ones & ~open) | doubtful;
    for (long rest = open & ~doubtful; rest != 0; rest &= rest - 1) {
      int index = block * Long.SIZE + Long.numberOfTrailingZeros(rest);
      passed |= column.holds(index, operator, bits, object) ? 1L << index : 0;
    }
  }
}
