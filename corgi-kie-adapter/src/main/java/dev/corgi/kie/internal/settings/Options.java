package dev.corgi.kie.internal.settings;

import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Tuning;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The settings of one KieSession.
 *
 * @param strict whether a rule that CORGI cannot run is refused
 * @param anyOrder whether a rule's matches may fire in another order than Phreak's
 * @param announced whether the application promises to announce every change of a fact
 * @param budget the bytes that all truth tables may take
 * @param report the folder for recordings, or the empty string
 * @param sample the share of KieSessions that shadow mode compares
 * @param metrics whether the counts of the rules go to JMX and Micrometer
 * @param tuning what tests force; it changes no result
 */
public record Options(
    Mode mode,
    boolean strict,
    boolean anyOrder,
    int lookahead,
    boolean verify,
    boolean announced,
    long budget,
    String report,
    double sample,
    boolean metrics,
    Tuning tuning) {
  public static final int DEFAULT_LOOKAHEAD = 10_000;

  private static final long QUARTER_OF_HEAP = Runtime.getRuntime().maxMemory() / 4;
  private static final ThreadLocal<Options> OVERRIDE = new ThreadLocal<>();
  private static final java.util.regex.Pattern SIZE =
      java.util.regex.Pattern.compile("(\\d{1,9})([kmg]?)b?");

  /** What holds where nothing is set. */
  public static final Options DEFAULTS =
      new Options(
          Mode.CORGI,
          false,
          false,
          DEFAULT_LOOKAHEAD,
          false,
          false,
          QUARTER_OF_HEAP,
          "",
          1,
          false,
          Tuning.DEFAULT);

  /** The values of {@code corgi.matcher}. */
  public enum Mode {
    CORGI,
    PHREAK,
    AUTO,
    SHADOW
  }

  /** Returns the settings for a KieSession that is created now, on this thread. */
  public static Options current() {
    Options override = OVERRIDE.get();
    return override != null ? override : fromSystemProperties();
  }

  public static Options fromSystemProperties() {

    return new Options(
        Mode.values()[choice("corgi.matcher", "corgi", "phreak", "auto", "shadow")],
        choice("corgi.fallback", "allow", "fail") == 1,
        choice("corgi.order", "phreak", "any") == 1,
        lookahead(System.getProperty("corgi.lookahead")),
        choice("corgi.verify", "false", "true") == 1,
        choice("corgi.changes", "any", "announced") == 1,
        budget(System.getProperty("corgi.budget")),
        System.getProperty("corgi.report", "").trim(),
        sample(System.getProperty("corgi.sample")),
        choice("corgi.metrics", "false", "true") == 1,
        List.of(Tuning.DEFAULT, Tuning.AS_LARGE, Tuning.AS_SMALL)
            .get(choice("corgi.internal.tuning", "default", "large", "small")));
  }

  /** Tells whether CORGI takes any part in the KieSession. */
  public boolean enabled() {
    return mode != Mode.PHREAK;
  }

  /** A shadow refuses nothing: no part of it may reach the application. */
  @Override
  public boolean strict() {
    return strict && mode != Mode.SHADOW && enabled();
  }

  /** Tells whether the KieSession keeps a record of its rules, in a folder or only for the log. */
  public boolean records() {
    return mode == Mode.SHADOW || metrics || !report.isEmpty();
  }

  public Policy policy() {
    return new Policy(lookahead, budget, !announced, verify, tuning);
  }

  public Options withMode(Mode other) {
    return new Options(
        other, strict, anyOrder, lookahead, verify, announced, budget, report, sample, metrics,
        tuning);
  }

  public Options withStrict(boolean other) {
    return new Options(
        mode, other, anyOrder, lookahead, verify, announced, budget, report, sample, metrics,
        tuning);
  }

  public Options withAnyOrder(boolean other) {
    return new Options(
        mode, strict, other, lookahead, verify, announced, budget, report, sample, metrics, tuning);
  }

  public Options withLookahead(int other) {
    return new Options(
        mode, strict, anyOrder, other, verify, announced, budget, report, sample, metrics, tuning);
  }

  public Options withVerify(boolean other) {
    return new Options(
        mode, strict, anyOrder, lookahead, other, announced, budget, report, sample, metrics,
        tuning);
  }

  public Options withBudget(long other) {
    return new Options(
        mode, strict, anyOrder, lookahead, verify, announced, other, report, sample, metrics,
        tuning);
  }

  public Options withAnnounced(boolean other) {
    return new Options(
        mode, strict, anyOrder, lookahead, verify, other, budget, report, sample, metrics, tuning);
  }

  public Options withReport(String other) {
    return new Options(
        mode, strict, anyOrder, lookahead, verify, announced, budget, other, sample, metrics,
        tuning);
  }

  public Options withSample(double other) {
    return new Options(
        mode, strict, anyOrder, lookahead, verify, announced, budget, report, other, metrics,
        tuning);
  }

  public Options withMetrics(boolean other) {
    return new Options(
        mode, strict, anyOrder, lookahead, verify, announced, budget, report, sample, other,
        tuning);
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

  /** Returns which of some values a property has. The first is its default. */
  private static int choice(String name, String... values) {
    String value = System.getProperty(name);
    int index = value == null ? 0 : List.of(values).indexOf(value.trim().toLowerCase(Locale.ROOT));
    if (value != null && index < 0) {
      int last = values.length - 1;
      throw refuse(
          name, value, String.join(", ", List.of(values).subList(0, last)) + " or " + values[last]);
    }
    return index;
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

  private static double sample(@Nullable String value) {
    if (value == null) {
      return 1;
    }
    double share =
        value.trim().matches("\\d*\\.?\\d+([eE]-?\\d+)?") ? Double.parseDouble(value) : -1;
    if (share < 0 || share > 1) {
      throw refuse("corgi.sample", value, "a number from 0 to 1, such as 0.05");
    }
    return share;
  }

  private static long budget(@Nullable String value) {
    if (value == null) {
      return QUARTER_OF_HEAP;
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
}
