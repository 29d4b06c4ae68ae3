package dev.corgi.kie.internal.boot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Where settings are looked up, the first place that has one deciding: system properties, the
 * environment, Spring Boot, MicroProfile Config, and {@code corgi.properties} on the class path.
 *
 * <p>Every KieSession asks, so all but the system properties are read once and kept.
 */
public final class Sources {
  /** The settings that users have. */
  static final List<String> NAMES =
      Collections.unmodifiableList(
          Arrays.asList(
              "corgi.matcher",
              "corgi.rules.phreak",
              "corgi.order",
              "corgi.report",
              "corgi.sample",
              "corgi.metrics",
              "corgi.fallback",
              "corgi.changes",
              "corgi.lookahead",
              "corgi.budget",
              "corgi.verify"));

  /** One is for CORGI's tests. Maven hands the other on to the tests of a pom that defines it. */
  private static final List<String> TOLERATED =
      Arrays.asList("corgi.internal.tuning", "corgi.version");

  private static final String PROPERTY = "a system property";
  private static final Source ENVIRONMENT = Source.ofVariables(System.getenv());
  private static final Set<String> WARNED = ConcurrentHashMap.newKeySet();

  private final List<Source> kept = new ArrayList<>();

  /** Takes the places that this thread sees now. */
  public Sources() {
    kept.add(ENVIRONMENT);
    SpringApplications.addTo(kept);
    ClassPathSources.addTo(kept);
  }

  public @Nullable String get(String name) {
    String value = System.getProperty(name);
    for (int i = 0; value == null && i < kept.size(); i++) {
      value = kept.get(i).get(name);
    }
    return value;
  }

  /** Says where a setting comes from, as in "from a system property" or "by default". */
  public String originOf(String name) {
    if (System.getProperty(name) != null) {
      return "from " + PROPERTY;
    }
    for (Source source : kept) {
      if (source.get(name) != null) {
        return "from " + source.originOf(name);
      }
    }
    return "by default";
  }

  /** Tells whether a setting has a value, in any case of letters. */
  boolean says(String name, String value) {
    String actual = get(name);
    return actual != null && actual.trim().equalsIgnoreCase(value);
  }

  /** Warns, once for each, of the keys that look like settings and are none. */
  public void warnOfUnknownKeys() {
    warnOfUnknownKeys(
        Source.of(PROPERTY, System.getProperties().stringPropertyNames(), System::getProperty));
    kept.forEach(Sources::warnOfUnknownKeys);
  }

  private static void warnOfUnknownKeys(Source source) {
    for (String name : source.names()) {
      // Spring and MicroProfile show the variables once more, under their own names.
      boolean echo = source != ENVIRONMENT && System.getenv(name) != null;
      if (!NAMES.contains(name) && !TOLERATED.contains(name) && !echo && WARNED.add(name)) {
        Support.LOG.warn(
            "{}, from {}, is no setting of CORGI and has no effect. Did you mean {}?",
            source.spelling(name),
            source == ENVIRONMENT ? "the environment" : source.originOf(name),
            source.spelling(nearest(name.toLowerCase(Locale.ROOT))));
      }
    }
  }

  private static String nearest(String name) {
    return Collections.min(NAMES, Comparator.comparingInt(known -> distance(name, known)));
  }

  /** Returns the Levenshtein distance. */
  private static int distance(String one, String other) {
    int[] row = new int[other.length() + 1];
    Arrays.setAll(row, column -> column);
    for (int i = 1; i <= one.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j < row.length; j++) {
        int replacing = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replacing, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[other.length()];
  }
}
