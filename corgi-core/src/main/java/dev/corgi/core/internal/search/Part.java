package dev.corgi.core.internal.search;

/**
 * Some of the matches of one time.
 *
 * @param changed the first position that the time has changed, or {@link Search#EVERY_MATCH}
 * @param novel the first position that did not hold just before, or {@link #HELD_BEFORE}
 * @param order its place among the parts of that time
 * @param traced whether ties go by the {@link Lineage} of their prefixes, and not just their facts
 */
public record Part(long time, int changed, int novel, int order, boolean traced) {
  public static final int HELD_BEFORE = Integer.MAX_VALUE;

  public static Part whole(long time) {
    return new Part(time, Search.EVERY_MATCH, Search.EVERY_MATCH, 0, false);
  }
}
