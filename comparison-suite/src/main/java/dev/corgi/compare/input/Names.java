package dev.corgi.compare.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Compares names as people mean them, and suggests the one that was meant. */
public final class Names {
  private static final int LISTED = 20;

  private Names() {}

  /** Drops letter case, spaces and punctuation. */
  static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
  }

  static Optional<String> closest(String name, Collection<String> known) {
    DamerauLevenshteinDistance distance =
        new DamerauLevenshteinDistance(Math.min(3, 1 + name.length() / 4));
    ToIntFunction<String> from = other -> distance.apply(plain(name), plain(other));
    return known.stream()
        .filter(other -> !other.equals(name) && from.applyAsInt(other) >= 0)
        .min(Comparator.comparingInt(from));
  }

  /** Returns a sentence that proposes a known name, or lists them. */
  public static String suggest(String name, Collection<String> known) {
    return closest(name, known)
        .map(other -> "Did you mean \"" + other + "\"?")
        .orElseGet(
            () ->
                known.isEmpty()
                    ? "There are none."
                    : "Use one of: "
                        + known.stream().sorted().limit(LISTED).collect(Collectors.joining(", "))
                        + (known.size() > LISTED ? ", ..." : "."));
  }
}
