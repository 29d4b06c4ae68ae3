package dev.corgi.compare.report;

import org.jspecify.annotations.Nullable;

/**
 * What a run must meet to pass.
 *
 * @param anyOrder whether every rule may fire in another order
 * @param maxPartialMatches the most that one rule may hold, or null
 * @param minComparedPercent how many of the rules that CORGI runs must have been compared
 */
public record Demands(boolean anyOrder, @Nullable Long maxPartialMatches, int minComparedPercent) {
  public static final Demands USUAL = new Demands(false, null, 0);

  /** Returns a sentence if a rule has held too many partial matches, or else null. */
  public @Nullable String excess(long partialMatches) {
    return maxPartialMatches == null || partialMatches <= maxPartialMatches
        ? null
        : "It held %s partial matches, and --max-partial-matches allows %s."
            .formatted(Format.count(partialMatches), Format.count(maxPartialMatches));
  }
}
