package dev.corgi.kie.internal;

import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one KieSession.
 *
 * @param enabled false for stock Drools
 * @param strict whether a rule that CORGI cannot run is refused
 * @param budget the bytes that all truth tables may take
 */
public record Options(boolean enabled, boolean strict, int lookahead, boolean verify, long budget) {
  public static final int DEFAULT_LOOKAHEAD = 10_000;

  private static final ThreadLocal<Options> OVERRIDE = new ThreadLocal<>();
  private static final Pattern SIZE = Pattern.compile("(\\d{1,9})([kmg]?)b?");

  /** Returns the settings for a KieSession that is created now, on this thread. */
  public static Options current() {
    Options override = OVERRIDE.get();
    return override != null ? override : fromSystemProperties();
  }

  public static Options fromSystemProperties() {
    return new Options(
        choice("corgi.matcher", "corgi", "phreak"),
        !choice("corgi.fallback", "allow", "fail"),
        lookahead(System.getProperty("corgi.lookahead")),
        !choice("corgi.verify", "false", "true"),
        budget(System.getProperty("corgi.budget")));
  }

  /** Runs an action with these settings in place of the system properties. */
  public <T> T during(Supplier<T> action) {
    Options before = OVERRIDE.get();
    OVERRIDE.set(this);
    try {
      return action.get();
    } finally {
      if (before == null) {
        OVERRIDE.remove();
      } else {
        OVERRIDE.set(before);
      }
    }
  }

  /** Tells whether a property is absent or has its usual value. */
  private static boolean choice(String name, String usual, String other) {
    String value = System.getProperty(name);
    if (value == null || value.trim().equalsIgnoreCase(usual)) {
      return true;
    }
    if (value.trim().equalsIgnoreCase(other)) {
      return false;
    }
    throw refuse(name, value, usual + " or " + other);
  }

  private static int lookahead(@Nullable String value) {
    if (value == null) {
      return DEFAULT_LOOKAHEAD;
    }
    long number = value.trim().matches("\\d{1,10}") ? Long.parseLong(value.trim()) : 0;
    if (number < 1 || number > Integer.MAX_VALUE) {
      throw refuse("corgi.lookahead", value, "a whole number from 1 to " + Integer.MAX_VALUE);
    }
    return (int) number;
  }

  private static long budget(@Nullable String value) {
    if (value == null) {
      return Heap.QUARTER;
    }
    java.util.regex.Matcher size = SIZE.matcher(value.trim().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw refuse("corgi.budget", value, "a size such as 512m or 2g");
    }
    int power = size.group(2).isEmpty() ? 0 : "kmg".indexOf(size.group(2)) + 1;
    return Long.parseLong(size.group(1)) << 10 * power;
  }

  private static IllegalArgumentException refuse(String name, String value, String allowed) {
    return new IllegalArgumentException(name + " is \"" + value + "\". Use " + allowed + ".");
  }

  private static final class Heap {
    static final long QUARTER = Runtime.getRuntime().maxMemory() / 4;
  }
}
