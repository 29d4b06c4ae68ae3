package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scores;
import java.util.Arrays;

/**
 * A match with its rank. The greater comes first.
 *
 * @param path breaks a tie: by position, its place among the rows of one prefix
 * @param entries by position, the versions of its facts that were ranked
 */
public record Ranked(long score, long[] path, Entry[] entries, Found match)
    implements Comparable<Ranked> {
  /** Tells whether the score could be read. If not, it stands above all others. */
  public boolean isKnown() {
    return score != Scores.UNKNOWN;
  }

  @Override
  public int compareTo(Ranked other) {
    return score != other.score
        ? Long.compare(score, other.score)
        : Arrays.compare(path, other.path);
  }
}
