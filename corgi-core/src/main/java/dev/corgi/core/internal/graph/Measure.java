package dev.corgi.core.internal.graph;

/**
 * One result of an aggregate that can be found without visiting its members.
 *
 * @param position that of the one fact of a member from which the whole number is read; -1 for a
 *     count
 */
public record Measure(Function function, int position) {
  /** What is made of the members' numbers. */
  public enum Function {
    COUNT,
    SUM,
    MIN,
    MAX
  }

  /** The fold of an aggregate whose results all are measures. */
  public interface Reader {
    /** Reads a member's number for one measure, or throws if it has none. */
    long read(int measure, Row prefix, Row member);

    /**
     * Reports the results of one or more members, in place of {@link Fold#publish}.
     *
     * @param source the reader, of this aggregate, that has read their numbers, and perhaps others
     * @return false if folding the members might give others
     */
    boolean publish(Reader source, Row prefix, long count, long[] totals, Fold.Results results);
  }
}
