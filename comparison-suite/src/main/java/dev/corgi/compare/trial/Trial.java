package dev.corgi.compare.trial;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Failures;
import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.input.Loaded;
import dev.corgi.compare.report.Sweep;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Settings;
import java.io.IOException;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.util.Drools;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;

/**
 * The user's rules on the matcher that {@code corgi.matcher} names: the tasks that its JVM is
 * given.
 *
 * @param rewritten whether it is held against another version of the rules
 */
public record Trial(Inputs inputs, long limit, boolean rewritten) {
  private static final long WARM_UP_MILLIS = 3000;
  private static final long MEASURE_MILLIS = 1000;

  /** Where a rule runs in a CORGI session. */
  public record Placed(String packageName, String rule, String matcher, String reason) {
    String key() {
      return packageName + "." + rule;
    }

    static Placed of(RuleStatus status) {
      return new Placed(
          status.packageName(),
          status.rule(),
          !status.hasJoin()
              ? "no join"
              : status.matcher() == Engine.CORGI ? Sweep.CORGI : Sweep.PHREAK,
          status.reason());
    }
  }

  /**
   * What reading the inputs showed, and the version of Drools that read them.
   *
   * @param anyOrder the names of the rules that {@code corgi.order} or their annotation lets fire
   *     in any order
   */
  public record Read(
      List<Placed> rules, List<String> notes, String drools, List<String> anyOrder) {}

  /** The firings of one rule: their number, and checksums without and with their order. */
  public record RuleFirings(long count, long set, long sequence) {
    static final RuleFirings NONE = new RuleFirings(0, 0, 0);

    RuleFirings then(long firing) {
      return new RuleFirings(count + 1, set + firing, 31 * sequence + firing);
    }
  }

  /**
   * What a run did.
   *
   * @param ended whether it stopped by itself
   * @param atLimit the last firing that the limit allows, if it came to that
   * @param fields a checksum for each field of its facts
   * @param disposed whether the scenario disposed of the session
   * @param failure what went wrong, if the run threw
   */
  public record Fired(
      long firings,
      Map<String, RuleFirings> byRule,
      boolean ended,
      Comparison.@Nullable Firing atLimit,
      Map<String, Long> fields,
      boolean disposed,
      @Nullable String failure) {}

  /** The median time of a run, and how long this JVM's JIT compilers have worked so far. */
  public record Lap(double millis, long compilerMillis) {}

  /** Reads and checks the inputs. */
  public record Load(Inputs inputs) implements Task<Read> {
    @Override
    public Read run() {
      try {
        Settings.fromSystemProperties();
      } catch (IllegalArgumentException badSetting) {
        throw new BadInput(String.valueOf(badSetting.getMessage()));
      }
      Loaded loaded = Loaded.of(inputs);
      return new Read(
          placements(inputs), loaded.notes(), Drools.getFullVersion(), inAnyOrder(loaded));
    }
  }

  /** Runs once, and writes the firings to a file, without some fields. */
  public record Log(Trial trial, String file, List<String> ignored) implements Task<Fired> {
    @Override
    public Fired run() throws IOException {
      Loaded loaded = Loaded.of(trial.inputs);
      Consumer<KieSession> script = loaded.newScript();
      KieSession session = loaded.newSession();
      Recorder recorder = new Recorder(trial, Path.of(file), ignored);
      try (recorder) {
        boolean ended =
            FiringLimit.run(session, script, trial.limit, () -> recorder.listenTo(session));
        recorder.writeFinalState(session, inAnyOrder(loaded).isEmpty());
        return new Fired(
            recorder.firings,
            recorder.byRule,
            ended,
            recorder.atLimit,
            recorder.fields(),
            LiveFacts.isDisposed(session),
            null);
      } catch (RuntimeException e) {
        if (ExceptionUtils.getRootCause(e) instanceof OutOfMemoryError) {
          throw e;
        }
        Comparison.Firing firing = FiringLogs.firing(recorder.firing(), Path.of(file));
        String failure =
            firing == null
                ? Failures.describe(e)
                : "rule \""
                    + firing.rule()
                    + "\" threw "
                    + Failures.cause(e)
                    + ", on "
                    + firing.factsText();
        return new Fired(
            0, Map.of(), false, null, Map.of(), false, failure + unsetGlobals(session, e));
      } finally {
        LiveFacts.dispose(session);
      }
    }
  }

  /** Runs for some time, and at least once. Creating the facts is not timed. */
  public record Turn(Trial trial, long millis) implements Task<Lap> {
    @Override
    public Lap run() {
      double median = Meter.median(trial::runner, LiveFacts::dispose, millis);
      CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
      return new Lap(
          median,
          compiler != null && compiler.isCompilationTimeMonitoringSupported()
              ? compiler.getTotalCompilationTime()
              : 0);
    }
  }

  /** Runs once, to see what the session retains. */
  public record Weigh(Trial trial) implements Task<Meter.Cost> {
    @Override
    public Meter.Cost run() {
      return Meter.once(trial.runner(), LiveFacts::dispose);
    }
  }

  /** Warms up and measures, for a matcher that takes no turns with another. */
  public record Measure(Trial trial, long seconds) implements Task<Meter.Cost> {
    @Override
    public Meter.Cost run() {
      return Meter.cost(
          trial::runner,
          LiveFacts::dispose,
          Math.min(WARM_UP_MILLIS, seconds * 100),
          Math.min(MEASURE_MILLIS, seconds * 100));
    }
  }

  private static List<String> inAnyOrder(Loaded loaded) {
    boolean all = Settings.fromSystemProperties().allowsAnyOrder();
    return loaded.rules().stream()
        .filter(
            rule ->
                all
                    || String.valueOf(rule.getMetaData("corgiOrder"))
                        .replace("\"", "")
                        .trim()
                        .equalsIgnoreCase("any"))
        .map(RuleImpl::getName)
        .toList();
  }

  /** Tells where the rules run on CORGI's side. Under {@code auto} a session decides that. */
  static List<Placed> placements(Inputs inputs) {
    Loaded loaded = Loaded.of(inputs);
    if (inputs.matcherSetting().equals("corgi")) {
      return Corgi.rules(loaded.base()).stream().map(Placed::of).toList();
    }
    KieSession session = loaded.newSession();
    try {
      return Corgi.rules(session).stream().map(Placed::of).toList();
    } finally {
      session.dispose();
    }
  }

  /** Returns a sentence on the globals without a value, if a null caused the failure. */
  static String unsetGlobals(KieSession session, RuntimeException failure) {
    List<String> unset =
        ((InternalRuleBase) session.getKieBase())
            .getGlobals().keySet().stream()
                .filter(name -> session.getGlobals().get(name) == null)
                .sorted()
                .toList();
    return unset.isEmpty() || !Failures.cause(failure).matches("(?i).*null.*")
        ? ""
        : ". These globals have no value: "
            + String.join(", ", unset)
            + ". Set them with --global, or in a --scenario";
  }

  Supplier<KieSession> runner() {
    Loaded loaded = Loaded.of(inputs);
    Consumer<KieSession> script = loaded.newScript();
    return () -> {
      KieSession session = loaded.newSession();
      FiringLimit.run(session, script, limit, () -> {});
      return session;
    };
  }
}
