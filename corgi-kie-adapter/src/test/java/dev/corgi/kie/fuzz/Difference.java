package dev.corgi.kie.fuzz;

import java.util.Arrays;
import java.util.List;

/**
 * Where one trace first departs from another. From there on the facts may differ, so nothing later
 * is compared.
 *
 * @param line the line of the log at which, or before which, they differ
 */
record Difference(Part part, int line, String expected, String actual) {
  enum Part {
    LOG,
    /** The firings of a whole step, in any order. */
    STEP,
    NOTES,
    EVENTS
  }

  private static final String END = "nothing more";

  /** Compares firings, the order of results and events. Returns null if all are the same. */
  static Difference between(Tracker expected, Tracker actual) {
    Difference first = ofLogs(expected.log, actual.log);
    first = earlier(first, ofNotes(Part.NOTES, expected.notes, actual.notes));
    return earlier(first, ofNotes(Part.EVENTS, expected.events, actual.events));
  }

  static Difference ofLogs(List<String> expected, List<String> actual) {
    int at = Arrays.mismatch(expected.toArray(), actual.toArray());
    return at < 0 ? null : new Difference(Part.LOG, at, entry(expected, at), entry(actual, at));
  }

  private static Difference ofNotes(
      Part part, List<Tracker.Note> expected, List<Tracker.Note> actual) {
    int at = Arrays.mismatch(expected.toArray(), actual.toArray());
    return at < 0
        ? null
        : new Difference(
            part,
            Math.min(lineOf(expected, at), lineOf(actual, at)),
            entry(expected, at),
            entry(actual, at));
  }

  private static Difference earlier(Difference one, Difference other) {
    return one == null || (other != null && other.line < one.line) ? other : one;
  }

  private static int lineOf(List<Tracker.Note> notes, int index) {
    return index < notes.size() ? notes.get(index).line() : Integer.MAX_VALUE;
  }

  private static String entry(List<?> list, int index) {
    return index < list.size() ? String.valueOf(list.get(index)) : END;
  }

  /** Tells whether both fire the same rule here. */
  boolean isWithinRule() {
    return part == Part.LOG
        && Tracker.isFiring(expected)
        && Tracker.ruleOf(expected).equals(Tracker.ruleOf(actual));
  }

  String describe(List<String> log) {
    return "after %s comes %s in place of %s"
        .formatted(log.subList(Math.max(0, line - 6), line), actual, expected);
  }
}
