package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Progress;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Results;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Family;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workload;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Checks that the engines agree on each workload, and then has JMH time them. Mixed families go to
 * {@link MixedBench}.
 */
public final class Bench {
  /** In a quick run, the floor and a workload that takes longer than this get two iterations. */
  private static final int SLOW_MILLIS = 2500;

  /** A race is close if Phreak's first run takes less than this many times CORGI's. */
  private static final int CLOSE_RATIO = 5;

  /** From this many rules on, the time to translate them is measured too. */
  private static final int MANY_RULES = 100;

  /** What to run; the fields are the flags of the command. */
  public record Plan(
      List<Workload> workloads,
      List<Compiler> compilers,
      List<Contender> engines,
      int scale,
      boolean quick,
      Caps caps) {
    /** Close races need a JIT that has settled; a floor or a blow-up does not. */
    int warmUpSeconds(boolean close) {
      return (quick ? 2 : 5) * (close ? 3 : 1);
    }

    int iterations() {
      return quick ? 5 : 10;
    }

    int iterationMillis() {
      return quick ? 400 : 1000;
    }

    Race.Length race() {
      return quick ? new Race.Length(1, 15, 1000) : new Race.Length(3, 40, 1000);
    }
  }

  private final Plan plan;
  private final Fork checker;
  private final Findings findings = new Findings();
  private final MixedBench mixed;

  private Bench(Plan plan, Fork checker) {
    this.plan = plan;
    this.checker = checker;
    mixed = new MixedBench(plan, plan.race(), findings);
  }

  public static Results run(Plan plan) {
    try (Fork checker = new Fork(plan.caps, List.of())) {
      return new Bench(plan, checker).results();
    }
  }

  private Results results() {
    Map<Family, List<Workload>> families = new EnumMap<>(Family.class);
    Map<String, String> rules = new LinkedHashMap<>();
    for (Workload workload : plan.workloads) {
      families.computeIfAbsent(workload.family(), family -> new ArrayList<>()).add(workload);
      rules.put(workload.name(), workload.drl());
    }
    long races = families.keySet().stream().filter(Family::isMixed).count();
    long forked = plan.workloads.stream().filter(workload -> !workload.family().isMixed()).count();
    List<Sweep> sweeps = new ArrayList<>();
    try (Progress progress =
        new Progress("bench", plan.compilers.size() * (int) (races + forked))) {
      for (Compiler compiler : plan.compilers) {
        families.forEach(
            (family, workloads) -> sweeps.add(sweep(family, workloads, compiler, progress)));
      }
    }
    sweeps.removeIf(sweep -> sweep.measurements().isEmpty());
    List<String> method = new ArrayList<>();
    method.add(
        "Time runs from a new KieSession past the last firing to its disposal. Sizes are "
            + plan.scale
            + " times the usual ones, where a workload has a size.");
    method.addAll(forked > 0 ? jmhMethod() : List.of());
    method.addAll(races > 0 ? mixed.method() : List.of());
    return new Results(
        Report.VERSION,
        "bench",
        forked > 0 ? "CORGI and Phreak under JMH" : "CORGI and Phreak taking turns",
        findings.agree(),
        findings.lines(),
        sweeps,
        List.of(),
        Machine.current(),
        method,
        rules,
        findings.runs());
  }

  private Sweep sweep(
      Family family, List<Workload> workloads, Compiler compiler, Progress progress) {
    List<Measurement> measurements = new ArrayList<>();
    if (family.isMixed()) {
      progress.start(family.label() + ", " + compiler.words());
      measurements.addAll(mixed.measure(workloads, compiler));
    } else {
      for (Workload workload : workloads) {
        progress.start(workload.name() + ", " + compiler.words());
        if (compiler == Compiler.MODEL && workload.limit() == Workload.Limit.CLASSIC_ONLY) {
          findings.add(
              workload.name()
                  + ": Drools' executable model cannot compile this rule, so it runs only with"
                  + " --compiler classic.");
        } else {
          measurements.addAll(measure(workload, Kjar.of(compiler, workload.drl())));
          timeTranslation(workload, compiler);
        }
      }
    }
    Sweep sweep =
        new Sweep(family.title() + ", " + compiler.words(), "Workload", false, measurements);
    findings.summarise(sweep);
    return sweep;
  }

  private List<String> jmhMethod() {
    return List.of(
        "JMH, one fork per engine and workload, with the JVM's default collector and a heap of %d MB: %d s of warm-up (%d s for both matchers on ordinary rules and in other close races), then %d iterations of %d ms. +- is the standard deviation of the iterations."
            .formatted(
                plan.caps.heapMegabytes(),
                plan.warmUpSeconds(false),
                plan.warmUpSeconds(true),
                plan.iterations(),
                plan.iterationMillis()),
        "The floor is stock Drools inserting and updating the same facts and evaluating no"
            + " rule. \"Above the floor\" takes that time off both engines.",
        "Each workload first runs once per engine, within "
            + plan.caps.seconds()
            + " s, to compare the firings and to measure the heap that disposing of the session"
            + " frees.",
        "With --quick, the floor and a run that takes seconds get two iterations. Phreak is"
            + " skipped where it would need billions of partial matches.");
  }

  private void timeTranslation(Workload workload, Compiler compiler) {
    if (plan.quick || StringUtils.countMatches(workload.drl(), "\nrule ") < MANY_RULES) {
      return;
    }
    try (Fork fork = new Fork(plan.caps, List.of())) {
      Answer<TranslationCheck.Times> answer =
          fork.prepare(
              new TranslationCheck(workload.name(), compiler), TranslationCheck.Times.class);
      findings.add(
          answer.isOk()
              ? String.format(
                  Locale.ROOT,
                  "%s, %s: Drools builds the %d rules in %,.0f ms. Translating and explaining all"
                      + " of them adds %.1f%%.",
                  workload.name(),
                  compiler.words(),
                  answer.get().rules(),
                  answer.get().build(),
                  100 * answer.get().translation() / answer.get().build())
              : workload.name() + ": timing the translation " + answer.problem() + ".");
    }
  }

  private List<Measurement> measure(Workload workload, Kjar kjar) {
    Map<Contender, Answer<WorkloadCheck.Seen>> seen = new EnumMap<>(Contender.class);
    for (Contender engine : plan.engines) {
      seen.put(
          engine,
          engine == Contender.PHREAK && workload.limit() == Workload.Limit.BEYOND_PHREAK
              ? Answer.none(Status.SKIPPED, "")
              : checker.ask(
                  new WorkloadCheck(workload.name(), engine, kjar, plan.scale),
                  WorkloadCheck.Seen.class));
    }
    if (!findings.compare(workload.name(), seen)) {
      return List.of();
    }
    boolean close = isClose(seen.get(Contender.CORGI), seen.get(Contender.PHREAK));
    List<Measurement> measurements = new ArrayList<>();
    seen.forEach(
        (engine, answer) ->
            measurements.add(
                answer.isOk()
                    ? time(
                        workload,
                        kjar,
                        engine,
                        answer.get(),
                        close || workload.family() == Family.ORDINARY)
                    : Measurement.missing(workload.name(), engine.label(), answer)));
    return measurements;
  }

  private static boolean isClose(
      @Nullable Answer<WorkloadCheck.Seen> corgi, @Nullable Answer<WorkloadCheck.Seen> phreak) {
    return corgi != null
        && phreak != null
        && corgi.isOk()
        && phreak.isOk()
        && phreak.get().millis() < CLOSE_RATIO * corgi.get().millis();
  }

  private Measurement time(
      Workload workload, Kjar kjar, Contender engine, WorkloadCheck.Seen seen, boolean close) {
    boolean brief = plan.quick && (seen.millis() > SLOW_MILLIS || engine == Contender.FLOOR);
    Options options =
        new OptionsBuilder()
            .include(WorkloadBenchmark.class.getName())
            .param("workload", workload.name())
            .param("engine", engine.name())
            .param("kjar", kjar.file())
            .param("scale", "" + plan.scale)
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.MILLISECONDS)
            .forks(1)
            .jvmArgsAppend(
                plan.caps.heapFlag(),
                "-Xms" + plan.caps.heapMegabytes() + "m",
                "-XX:+ExitOnOutOfMemoryError")
            .warmupIterations(1)
            .warmupTime(TimeValue.seconds(plan.warmUpSeconds(close && engine != Contender.FLOOR)))
            .measurementIterations(brief ? 2 : plan.iterations())
            .measurementTime(TimeValue.milliseconds(plan.iterationMillis()))
            .addProfiler("gc")
            .shouldFailOnError(true)
            .build();
    try {
      RunResult run =
          new Runner(
                  options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT))
              .runSingle();
      Result<?> time = run.getPrimaryResult();
      Result<?> allocation = run.getSecondaryResults().get("gc.alloc.rate.norm");
      return new Measurement(
          workload.name(),
          engine.label(),
          Status.OK,
          "",
          time.getScore(),
          time.getStatistics().getStandardDeviation(),
          allocation == null ? null : (long) allocation.getScore(),
          seen.retained());
    } catch (RunnerException e) {
      return Measurement.missing(
          workload.name(),
          engine.label(),
          Answer.none(Status.FAILED, ExceptionUtils.getRootCauseMessage(e)));
    }
  }
}
