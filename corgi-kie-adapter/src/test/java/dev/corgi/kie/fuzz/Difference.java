package dev.corgi.kie.fuzz;

import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.Arrays;
import java.util.List;

/**
 * Where a run first departs from Phreak's. From there on the facts may differ, so nothing later is
 * compared.
 *
 * @param line the first line of the log that differs, or its length
 * @param steps how many firing calls and queries had any output, up to and with that line
 */
record Difference(Outcome outcome, String why, int line, int steps) {
  static final Difference NONE = new Difference(Outcome.AGREES, "", 0, 0);

  /** Describes a difference at a line of Phreak's log. */
  static Difference at(Outcome outcome, String why, List<String> log, int line) {
    int steps = 0;
    for (int n = 1; n < line; n++) {
      steps += isOp(log, n - 1) && !isOp(log, n) ? 1 : 0;
    }
    boolean beginsStep = outcome != Outcome.AGREES && line > 0 && isOp(log, line - 1);
    return new Difference(outcome, why, line, steps + (beginsStep ? 1 : 0));
  }

  /** Returns the first index at which two lists differ, or -1. */
  static int mismatch(List<?> expected, List<?> actual) {
    return Arrays.mismatch(expected.toArray(), actual.toArray());
  }

  static String entry(List<?> list, int index) {
    return index < list.size() ? String.valueOf(list.get(index)) : "nothing more";
  }

  Difference as(Outcome other) {
    return new Difference(other, why, line, steps);
  }

  private static boolean isOp(List<String> log, int line) {
    return log.get(line).startsWith("-");
  }
}
