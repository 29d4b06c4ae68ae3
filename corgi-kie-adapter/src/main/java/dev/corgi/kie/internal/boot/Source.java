package dev.corgi.kie.internal.boot;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One place that settings come from, as it was when it was read. Immutable. */
final class Source {
  private final String label;
  private final boolean variables;
  private final Map<String, String> values = new TreeMap<>();

  private Source(String label, boolean variables) {
    this.label = label;
    this.variables = variables;
  }

  /**
   * Reads the keys that look like CORGI's. The items of a YAML list, {@code key[0]} and so on,
   * become one value with commas.
   */
  static Source of(String label, Iterable<String> keys, Function<String, @Nullable String> lookup) {
    Source source = new Source(label, false);
    List<String> all = new ArrayList<>(Sources.NAMES);
    keys.forEach(all::add);
    for (String key : all) {
      if (isOurs(key)) {
        String name = key.replaceFirst("\\[\\d+]$", "");
        String value = lookup.apply(name);
        value = value != null ? value : items(name, lookup);
        if (value != null) {
          source.values.put(name, value);
        }
      }
    }
    return source;
  }

  /** Reads variables such as {@code CORGI_RULES_PHREAK}. */
  static Source ofVariables(Map<String, String> environment) {
    Source source = new Source("the environment variable", true);
    environment.forEach(
        (variable, value) -> {
          if (isOurs(variable)) {
            source.values.put(variable.toLowerCase(Locale.ROOT).replace('_', '.'), value);
          }
        });
    return source;
  }

  /** Stands for a place that could not be read, and so might have asked for Phreak. */
  static Source unreadable(String label, Throwable cause) {
    Support.LOG.warn(
        "CORGI cannot read {}, and takes it to say corgi.matcher=phreak.", label, cause);
    Source source = new Source(label + ", which cannot be read", false);
    source.values.put("corgi.matcher", "phreak");
    return source;
  }

  static boolean isOurs(String key) {
    return key.regionMatches(true, 0, "corgi.", 0, 6) || key.regionMatches(true, 0, "corgi_", 0, 6);
  }

  private static @Nullable String items(String name, Function<String, @Nullable String> lookup) {
    List<String> items = new ArrayList<>();
    String item = lookup.apply(name + "[0]");
    while (item != null) {
      items.add(item);
      item = lookup.apply(name + "[" + items.size() + "]");
    }
    return items.isEmpty() ? null : String.join(",", items);
  }

  @Nullable String get(String name) {
    return values.get(name);
  }

  Set<String> names() {
    return Collections.unmodifiableSet(values.keySet());
  }

  /** Returns a name as the user writes it here. */
  String spelling(String name) {
    return variables ? name.toUpperCase(Locale.ROOT).replace('.', '_') : name;
  }

  /** Says where a setting is, after the word "from". */
  String originOf(String name) {
    return variables ? label + " " + spelling(name) : label;
  }
}
