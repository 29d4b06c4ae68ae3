package dev.corgi.core.internal.graph;

/**
 * What an application asks of the matcher. None of it changes a match or its order.
 *
 * @param lookahead how many rows a join stores, over few facts, before it may be searched
 * @param budget the bytes that bit matrices, and rows that are stored early, may take
 * @param rereads whether facts can change without an update, so that recorded keys may be stale
 * @param verifies whether each use of an index is checked against nested loops
 */
public record Policy(int lookahead, long budget, boolean rereads, boolean verifies, Tuning tuning) {
  /** For an application that announces every change, and only searches. */
  public static final Policy ANNOUNCED = new Policy(1, 0, false, false, Tuning.DEFAULT);

  /** At a look-ahead of 10,000 this allows 16 rows a fact, which keyed joins seldom pass. */
  private static final int FACTS_PER_LOOKAHEAD = 625;

  /** Returns how many rows a join stores, given the facts of its own and earlier patterns. */
  public long rowLimit(long facts) {
    return lookahead + lookahead * facts / FACTS_PER_LOOKAHEAD;
  }
}
