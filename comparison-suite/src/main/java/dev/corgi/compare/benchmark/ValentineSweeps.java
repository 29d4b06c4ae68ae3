package dev.corgi.compare.benchmark;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.fork.Task;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Progress;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Results;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.report.Table;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Valentine;
import dev.corgi.compare.workload.ValentineCase;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** The paper's two sweeps to the first firing, and one over all matches. */
public final class ValentineSweeps {
  private static final int PAPER_FACTS = 50;
  private static final int CHECKED_VALENTINES = 3;
  private static final long FIRST_WARM_UP_MILLIS = 3000;
  private static final long WARM_UP_MILLIS = 450;
  private static final Table QUOTED =
      new Table(
          "Quoted from Weitekamp (2025), not measured here: ms to the first match, on other"
              + " hardware and with somewhat different rules",
          List.of("Valentines", "CORGI in Python", "OPS5", "Soar"),
          List.of(
              List.of("1", "0.49", "2.8", "2.0"),
              List.of("2", "0.83", "43", "799"),
              List.of("3", "1.18", "1,941", "665,564"),
              List.of("4", "1.60", "out of memory", "over ten hours"),
              List.of("5", "2.11", "-", "-")));

  private static final Table BASELINES =
      new Table(
          "Most of Soar's time there is not RETE's: the paper's rule declares no support, so each"
              + " new match rescans the earlier ones. CPU ms to the first firing, from a separate"
              + " run on a busy machine",
          List.of("Valentines", "OPS5 on SBCL", "Soar 9.6.3", "Soar with :i-support"),
          List.of(
              List.of("1", "0.56", "8.7", "0.56"),
              List.of("2", "7.3", "5,638", "5.5"),
              List.of("3", "194", "over 30,000", "131"),
              List.of("4", "5,097", "over 30,000", "4,709")));

  /** What to run; the fields are the flags of the command. */
  public record Plan(
      int valentines,
      List<Integer> sizes,
      int sizeValentines,
      int allValentines,
      Valentine.Reading reading,
      Compiler compiler,
      Caps caps,
      boolean peers) {}

  private final Plan plan;
  private final Map<String, Fork> forks = new LinkedHashMap<>();
  private final Set<String> warm = new HashSet<>();
  private final List<String> findings = new ArrayList<>();
  private final List<String> peers = new ArrayList<>();

  private ValentineSweeps(Plan plan) {
    this.plan = plan;
    if (plan.peers) {
      peers.add(ValentineCase.EVRETE);
      if (ValentineCase.hasClips()) {
        peers.add(ValentineCase.CLIPS);
      }
    }
  }

  public static Results run(Plan plan) {
    ValentineSweeps sweeps = new ValentineSweeps(plan);
    try {
      return sweeps.results();
    } finally {
      sweeps.forks.values().forEach(Fork::close);
    }
  }

  private Results results() {
    List<String> all = Stream.concat(Stream.of(Sweep.CORGI, Sweep.PHREAK), peers.stream()).toList();
    List<String> first =
        Stream.concat(
                all.stream().filter(engine -> !engine.equals(ValentineCase.EVRETE)),
                Stream.of(Sweep.FLOOR))
            .toList();
    List<Integer> sizes = plan.sizes.stream().distinct().sorted().toList();
    int checked = Math.min(CHECKED_VALENTINES, plan.valentines);
    List<Sweep> sweeps = new ArrayList<>();
    boolean agree;
    try (Progress progress =
        new Progress(
            "valentine",
            checked
                + first.size() * (plan.valentines + sizes.size())
                + all.size() * plan.allValentines)) {
      agree = IntStream.rangeClosed(1, checked).allMatch(count -> check(count, all, progress));
      if (agree) {
        sweeps.add(
            sweep(
                "First firing, 50 facts",
                "Valentines",
                first,
                upTo(plan.valentines),
                (engine, n) -> of(engine, n, PAPER_FACTS, false),
                progress));
        sweeps.add(
            sweep(
                "First firing, " + plan.sizeValentines + " Valentines",
                "Facts",
                first,
                sizes,
                (engine, n) -> of(engine, plan.sizeValentines, n, false),
                progress));
        sweeps.add(
            sweep(
                "Every match, 50 facts",
                "Valentines",
                all,
                upTo(plan.allValentines),
                (engine, n) -> of(engine, n, PAPER_FACTS, true),
                progress));
        fitGrowth(sweeps.get(1), sizes);
      }
    }
    sweeps.removeIf(sweep -> sweep.measurements().isEmpty());
    if (plan.peers && !peers.contains(ValentineCase.CLIPS)) {
      findings.add("CLIPS was skipped: there is no clips on the PATH.");
    }
    List<String> method =
        List.of(
            "The rule is the "
                + plan.reading.name().toLowerCase(Locale.ROOT)
                + " reading of Weitekamp (2025), compiled by the "
                + plan.compiler.words()
                + ". Larger memories repeat the paper's 50 facts.",
            "Each engine has a JVM of its own with the serial collector, "
                + plan.caps
                + ". After a case that breaks a cap, the larger ones are skipped.",
            "Time runs from a new session to the last firing, warm. It is the median of up to nine"
                + " samples, and +- is half their interquartile range. A case that takes about a"
                + " second or more runs once.",
            "The floor is stock Drools inserting the same facts and evaluating no rule. \"Above the"
                + " floor\" takes that time off both engines.",
            "Retained heap is what disposing of the session frees. CLIPS reports its own mean time"
                + " and memory.",
            "Evrete runs on one thread, and cannot stop at the first match.");
    return new Results(
        Report.VERSION,
        "valentine",
        "CORGI and Phreak on the Valentine workload",
        agree,
        findings,
        sweeps,
        List.of(QUOTED, BASELINES),
        Machine.current(),
        method,
        Map.of(
            plan.sizeValentines + " Valentines",
            new Valentine(plan.sizeValentines, plan.reading).drl()),
        List.of());
  }

  private static List<Integer> upTo(int last) {
    return IntStream.rangeClosed(1, last).boxed().toList();
  }

  private ValentineCase of(String engine, int valentines, int facts, boolean all) {
    Valentine rule = new Valentine(valentines, plan.reading);
    return new ValentineCase(engine, Kjar.of(plan.compiler, rule.drl()), rule, facts, all);
  }

  private <R> Answer<R> ask(ValentineCase of, Task<R> task, Class<R> type) {
    Fork fork = forks.computeIfAbsent(of.engine(), engine -> new Fork(plan.caps, List.of()));
    Answer<R> answer =
        fork.prepare(new ValentineCase.Prepare(of), Boolean.class).then(() -> fork.ask(task, type));
    if (!answer.isOk()) {
      warm.remove(of.engine());
    }
    if (answer.status() == Status.FAILED) {
      findings.add(of.engine() + " " + answer.problem());
    }
    return answer;
  }

  private boolean check(int valentines, List<String> engines, Progress progress) {
    progress.start("checking the matches of " + valentines + " Valentine(s)");
    Map<String, ValentineCase.Fired> fired = new LinkedHashMap<>();
    String unchecked = "";
    for (String engine : engines) {
      ValentineCase of = of(engine, valentines, PAPER_FACTS, true);
      Answer<ValentineCase.Fired> answer =
          ask(of, new ValentineCase.Check(of), ValentineCase.Fired.class);
      if (answer.isOk()) {
        fired.put(engine, answer.get());
      } else {
        unchecked += " " + engine + " could not be checked: " + answer.status().words() + ".";
      }
    }
    List<String> matches =
        fired.values().stream().map(ValentineCase.Fired::matches).distinct().toList();
    List<String> orders =
        fired.values().stream()
            .map(ValentineCase.Fired::order)
            .filter(order -> !order.isEmpty())
            .toList();
    boolean agree = matches.size() <= 1 && orders.stream().distinct().count() <= 1;
    String verdict =
        !agree
            ? " the engines DIFFER, so nothing was timed: " + fired + "."
            : matches.isEmpty()
                ? ""
                : " "
                    + matches.get(0).replaceAll(" \\(.*", "")
                    + " on "
                    + String.join(", ", fired.keySet())
                    + (orders.size() > 1 ? "; CORGI's in Phreak's order." : ".");
    findings.add(valentines + " Valentine(s):" + verdict + unchecked);
    return agree;
  }

  private Sweep sweep(
      String title,
      String axis,
      List<String> engines,
      List<Integer> values,
      BiFunction<String, Integer, ValentineCase> cases,
      Progress progress) {
    List<Measurement> measurements = new ArrayList<>();
    Set<String> given = new HashSet<>();
    for (int value : values) {
      String label = Format.count(value);
      for (String engine : engines) {
        progress.start(engine + ": " + title + ", " + axis + " " + label);
        ValentineCase of = cases.apply(engine, value);
        Answer<Meter.Cost> answer =
            given.contains(engine)
                ? Answer.none(Status.SKIPPED, "")
                : ask(
                    of,
                    new ValentineCase.Measure(
                        of,
                        warm.add(engine)
                            ? Math.min(FIRST_WARM_UP_MILLIS, plan.caps.seconds() * 250)
                            : Math.min(WARM_UP_MILLIS, plan.caps.seconds() * 250)),
                    Meter.Cost.class);
        measurements.add(Measurement.of(label, engine, answer));
        if (!answer.isOk()) {
          given.add(engine);
        }
      }
    }
    return new Sweep(title, axis, true, measurements);
  }

  private void fitGrowth(Sweep sweep, List<Integer> sizes) {
    for (String engine : sweep.engines()) {
      SimpleRegression fit = new SimpleRegression();
      for (int size : sizes) {
        double millis = sweep.at(Format.count(size), engine).time();
        if (millis > 0) {
          fit.addData(Math.log(size), Math.log(millis));
        }
      }
      if (fit.getN() >= 3) {
        findings.add(
            String.format(
                Locale.ROOT,
                "%s: time grows as facts^%.2f (least squares on logarithms, %d sizes, R^2 %.3f).",
                engine,
                fit.getSlope(),
                fit.getN(),
                fit.getRSquare()));
      }
    }
  }
}
