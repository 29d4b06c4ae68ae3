package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Scores;
import java.util.Arrays;

/**
 * The place of a match among all of its graph. The greater comes first.
 *
 * @param time that of its batch
 * @param part its part's place in that batch
 * @param path by position, its place among the rows of one prefix
 */
public record Rank(long score, long time, int part, long[] path) implements Comparable<Rank> {
  /** Tells whether the score could be read. If not, it stands above all others. */
  public boolean isKnown() {
    return score != Scores.UNKNOWN;
  }

  @Override
  public int compareTo(Rank other) {
    if (score != other.score) {
      return Long.compare(score, other.score);
    } else if (time != other.time) {
      return Long.compare(time, other.time);
    }
    return part != other.part
        ? Integer.compare(part, other.part)
        : Arrays.compare(path, other.path);
  }
}
