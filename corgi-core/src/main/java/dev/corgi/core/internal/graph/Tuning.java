package dev.corgi.core.internal.graph;

/**
 * The constants that choose between paths. None changes a match or its order, and tests force each
 * both ways to hold them to that.
 *
 * @param gamble a first batch is searched lazily if storing it is expected to take this many times
 *     the work of copying its keys. If a change forces it into the nodes after all, the batch costs
 *     about twice as much.
 * @param fewCandidates up to this many candidates are tested, and no better way to them is sought
 * @param scansPerMapping a mapping is built after this many scans that it would have saved
 * @param patience pruning begins when dead ends have cost this many times what it will
 * @param slack the old versions that a table may hold beyond one for each live fact
 * @param factsPerRoot a pattern's first facts are indexed on first use if it has this many for each
 *     fact of the first pattern, and for one more. If all their keys are asked for, that gains
 *     nothing.
 * @param saving a run of joins is searched if that stores this many times fewer rows
 */
public record Tuning(
    int gamble,
    int fewCandidates,
    int scansPerMapping,
    int patience,
    int slack,
    int factsPerRoot,
    int saving) {
  public static final Tuning DEFAULT = new Tuning(8, 8, 2, 1, 32, 8, 4);

  /** Takes every path for large memories, however few the facts. */
  public static final Tuning AS_LARGE = new Tuning(0, 0, 0, 0, 0, 0, 0);

  /** Takes no path for large memories, however many the facts: plain nested loops. */
  public static final Tuning AS_SMALL =
      new Tuning(
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE,
          Integer.MAX_VALUE);
}
