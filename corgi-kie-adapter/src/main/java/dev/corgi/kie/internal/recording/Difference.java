package dev.corgi.kie.internal.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the matchers parted in one evaluation. A match is a list such as {@code Order#3, Line#7}.
 *
 * @param phreak the match as Phreak had it, or null if only CORGI had one
 * @param corgi likewise
 */
public record Difference(Kind kind, @Nullable List<String> phreak, @Nullable List<String> corgi) {
  private static final int MOST_FACTS = 32;

  /** What differs. The names are part of the file format. */
  public enum Kind {
    /** One matcher made or renewed a match, and the other did not. */
    MADE,
    /** One matcher withdrew a match, and the other did not. */
    WITHDRAWN,
    /** Both made the same matches, and these two took the same place in the order. */
    ORDER
  }

  Json json(long millis) {
    return new Json()
        .put("millis", millis)
        .put("kind", kind.name())
        .put("phreak", shortened(phreak))
        .put("corgi", shortened(corgi));
  }

  private static @Nullable List<String> shortened(@Nullable List<String> match) {
    return match == null ? null : match.subList(0, Math.min(match.size(), MOST_FACTS));
  }
}
