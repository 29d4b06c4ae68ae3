package dev.corgi.kie.internal.settings;

import static java.util.Objects.requireNonNullElse;

import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Tuning;
import dev.corgi.kie.internal.boot.Sources;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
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
 * @param phreakRules the names, with wildcards, of the rules that stay on Phreak
 * @param origin where the mode comes from, as in "by default"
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
    Tuning tuning,
    List<String> phreakRules,
    String origin) {
  public static final int DEFAULT_LOOKAHEAD = 10_000;

  /** The origin of a mode that the application has set through {@code Settings}. */
  public static final String IN_CODE = "from Settings";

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
          Tuning.DEFAULT,
          List.of(),
          "by default");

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
    return override != null ? override : configured();
  }

  /** Returns the settings that the {@link Sources} give now. */
  public static Options configured() {
    Sources sources = new Sources();
    return new Options(
        Mode.values()[choice(sources, "corgi.matcher", "corgi", "phreak", "auto", "shadow")],
        choice(sources, "corgi.fallback", "allow", "fail") == 1,
        choice(sources, "corgi.order", "phreak", "any") == 1,
        lookahead(sources),
        choice(sources, "corgi.verify", "false", "true") == 1,
        choice(sources, "corgi.changes", "any", "announced") == 1,
        budget(sources),
        requireNonNullElse(sources.get("corgi.report"), "").trim(),
        sample(sources),
        choice(sources, "corgi.metrics", "false", "true") == 1,
        List.of(Tuning.DEFAULT, Tuning.AS_LARGE, Tuning.AS_SMALL)
            .get(choice(sources, "corgi.internal.tuning", "default", "large", "small")),
        names(sources.get("corgi.rules.phreak")),
        sources.originOf("corgi.matcher"));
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
    return with(
        copy -> {
          copy.mode = other;
          copy.origin = IN_CODE;
        });
  }

  public Options withStrict(boolean other) {
    return with(copy -> copy.strict = other);
  }

  public Options withAnyOrder(boolean other) {
    return with(copy -> copy.anyOrder = other);
  }

  public Options withLookahead(int other) {
    return with(copy -> copy.lookahead = other);
  }

  public Options withVerify(boolean other) {
    return with(copy -> copy.verify = other);
  }

  public Options withAnnounced(boolean other) {
    return with(copy -> copy.announced = other);
  }

  public Options withBudget(long other) {
    return with(copy -> copy.budget = other);
  }

  public Options withReport(String other) {
    return with(copy -> copy.report = other);
  }

  public Options withSample(double other) {
    return with(copy -> copy.sample = other);
  }

  public Options withMetrics(boolean other) {
    return with(copy -> copy.metrics = other);
  }

  public Options withPhreakRules(List<String> other) {
    return with(copy -> copy.phreakRules = other);
  }

  private Options with(Consumer<Copy> change) {
    Copy copy = new Copy();
    change.accept(copy);
    return copy.toOptions();
  }

  /** These settings, while one of them is being changed. */
  private final class Copy {
    Mode mode = Options.this.mode;
    boolean strict = Options.this.strict;
    boolean anyOrder = Options.this.anyOrder;
    int lookahead = Options.this.lookahead;
    boolean verify = Options.this.verify;
    boolean announced = Options.this.announced;
    long budget = Options.this.budget;
    String report = Options.this.report;
    double sample = Options.this.sample;
    boolean metrics = Options.this.metrics;
    List<String> phreakRules = Options.this.phreakRules;
    String origin = Options.this.origin;

    Options toOptions() {
      return new Options(
          mode,
          strict,
          anyOrder,
          lookahead,
          verify,
          announced,
          budget,
          report,
          sample,
          metrics,
          tuning,
          phreakRules,
          origin);
    }
  }

  /** Names the mode and where it comes from, for the log. */
  public String describeMode() {
    return "corgi.matcher=" + mode.name().toLowerCase(Locale.ROOT) + ", " + origin;
  }

  /** Runs an action with these settings in place of the configured ones. */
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
  private static int choice(Sources sources, String name, String... values) {
    String value = sources.get(name);
    int index = value == null ? 0 : List.of(values).indexOf(value.trim().toLowerCase(Locale.ROOT));
    if (value != null && index < 0) {
      int last = values.length - 1;
      throw refuse(
          sources,
          name,
          String.join(", ", List.of(values).subList(0, last)) + " or " + values[last]);
    }
    return index;
  }

  private static int lookahead(Sources sources) {
    String value = sources.get("corgi.lookahead");
    if (value == null) {
      return DEFAULT_LOOKAHEAD;
    }
    long number = value.trim().matches("\\d{1,10}") ? Long.parseLong(value.trim()) : 0;
    if (number < 1 || number > Integer.MAX_VALUE) {
      throw refuse(sources, "corgi.lookahead", "a whole number from 1 to " + Integer.MAX_VALUE);
    }
    return (int) number;
  }

  private static double sample(Sources sources) {
    String value = sources.get("corgi.sample");
    if (value == null) {
      return 1;
    }
    double share =
        value.trim().matches("\\d*\\.?\\d+([eE]-?\\d+)?") ? Double.parseDouble(value) : -1;
    if (share < 0 || share > 1) {
      throw refuse(sources, "corgi.sample", "a number from 0 to 1, such as 0.05");
    }
    return share;
  }

  private static long budget(Sources sources) {
    String value = sources.get("corgi.budget");
    if (value == null) {
      return QUARTER_OF_HEAP;
    }
    java.util.regex.Matcher size = SIZE.matcher(value.trim().toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw refuse(sources, "corgi.budget", "a size such as 512m or 2g");
    }
    int power = size.group(2).isEmpty() ? 0 : "kmg".indexOf(size.group(2)) + 1;
    return Long.parseLong(size.group(1)) << 10 * power;
  }

  private static List<String> names(@Nullable String value) {
    return value == null
        ? List.of()
        : Arrays.stream(value.split(","))
            .map(String::trim)
            .filter(name -> !name.isEmpty())
            .toList();
  }

  private static IllegalArgumentException refuse(Sources sources, String name, String allowed) {
    return new IllegalArgumentException(
        name
            + " is \""
            + sources.get(name)
            + "\", "
            + sources.originOf(name)
            + ". Use "
            + allowed
            + ".");
  }
}
