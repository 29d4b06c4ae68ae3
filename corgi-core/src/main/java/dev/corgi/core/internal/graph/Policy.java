package dev.corgi.core.internal.graph;

/**
 * What a host asks of the matcher.
 *
 * @param lookahead how many rows a step stores, over few facts, before its graph goes on demand
 * @param budget the bytes that all that is not linear in the facts may take
 * @param rereads whether facts can change without an update, so that kept keys may be stale
 * @param verifies whether each use of an index is checked against nested loops
 */
public record Policy(int lookahead, long budget, boolean rereads, boolean verifies, Tuning tuning) {
  /** For a host that announces every change, and only searches. */
  public static final Policy ANNOUNCED = new Policy(1, 0, false, false, Tuning.DEFAULT);

  /** At a look-ahead of 10,000 this allows 16 rows a fact, which keyed joins seldom pass. */
  private static final int FACTS_PER_LOOKAHEAD = 625;

  /**
   * Without stored rows, a change to an aggregate or a nested group is slow to follow. And rows
   * that come a few at a time are mostly acted on, which takes two to five times as long on demand.
   */
  private static final int ALLOWANCE_IF_COSTLY = 10;

  /** Tells whether the host wants a search wherever there is a choice. */
  public boolean isSearchOnly() {
    return lookahead == 1;
  }

  /**
   * Returns how many rows a step may store.
   *
   * @param facts how many facts it and the patterns before it hold
   * @param costly whether they have come over several evaluations, or one of its graphs has a step
   *     that is slow to follow on demand
   */
  public long rowLimit(long facts, boolean costly) {
    return (long) lookahead * (costly ? ALLOWANCE_IF_COSTLY : 1)
        + lookahead * facts / FACTS_PER_LOOKAHEAD;
  }
}
