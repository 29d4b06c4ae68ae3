package dev.corgi.kie.fuzz;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * What kind of program a seed stands for.
 *
 * @param facts how many facts the script starts with, or 0 to let the seed choose up to 40
 */
record Recipe(int facts, Set<Feature> features) {
  static final Recipe BASIC = new Recipe(0, Set.of());

  /**
   * Takes the features that {@code -Dfuzz.with} lists, or else all, except those that {@code
   * -Dfuzz.without} lists. Both take names of {@link Feature}, with commas between them.
   */
  static Recipe fromSystemProperties(int facts, boolean setters) {
    Set<Feature> features = EnumSet.allOf(Feature.class);
    if (System.getProperty("fuzz.with") != null) {
      features.retainAll(listed("fuzz.with"));
    }
    features.removeAll(listed("fuzz.without"));
    features.remove(Feature.SETTERS);

    if (setters) {
      features.add(Feature.SETTERS);
    }
    return new Recipe(facts, features);
  }

  private static List<Feature> listed(String property) {
    return Arrays.stream(System.getProperty(property, "").split(","))
        .filter(name -> !name.isBlank())
        .map(name -> Feature.valueOf(name.trim().toUpperCase(Locale.ROOT)))
        .toList();
  }

  boolean has(Feature feature) {
    return features.contains(feature);
  }

  /** Tells whether there are so many facts that joins need a key for Phreak to finish. */
  boolean keyed() {
    return facts > 40;
  }

  boolean changesInPlace() {
    return has(Feature.NESTED_OBJECTS) || has(Feature.COLLECTIONS) || has(Feature.DATES);
  }
}
