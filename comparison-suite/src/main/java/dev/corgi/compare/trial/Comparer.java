package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Progress;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Sweep;
import dev.corgi.kie.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** Runs the user's rules on both matchers, each in a JVM of its own, and reaches a verdict. */
public final class Comparer {
  /** Without a limit from the user, this many firings count as a rule base that never stops. */
  public static final long RUNAWAY = 1_000_000;

  private final Inputs inputs;
  private final List<String> classPath;
  private final Caps caps;
  private final @Nullable Long limit;
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Measurement> costs = new ArrayList<>();
  private List<Trial.Placed> rules = List.of();

  public Comparer(Inputs inputs, List<String> classPath, Caps caps, @Nullable Long limit) {
    this.inputs = inputs;
    this.classPath = classPath;
    this.caps = caps;
    this.limit = limit;
  }

  public Comparison run() throws IOException {
    Path folder = Files.createTempDirectory("corgi");
    try (Progress progress = new Progress("compare", 4)) {
      Path ourLog = folder.resolve("corgi");
      Path theirLog = folder.resolve("phreak");
      Trial.Fired ours = run(Engine.CORGI, Sweep.CORGI, ourLog, progress);
      Trial.Fired theirs = run(Engine.PHREAK, Sweep.PHREAK, theirLog, progress);
      Comparison.Divergence divergence = null;
      Comparison.Verdict verdict = Comparison.Verdict.UNFINISHED;
      if (ours != null && theirs != null) {
        divergence = FiringLogs.firstDivergence(theirLog, ourLog);
        if (limit != null || (ours.ended() && theirs.ended())) {
          verdict =
              divergence == null
                  ? Comparison.Verdict.IDENTICAL
                  : FiringLogs.haveSameFirings(theirLog, ourLog)
                      ? Comparison.Verdict.REORDERED
                      : Comparison.Verdict.DIFFERENT;
          explain(verdict, ours, theirs);
        }
      }
      List<Comparison.RuleRow> rows =
          rules.stream()
              .map(rule -> new Comparison.RuleRow(rule, count(theirs, rule), count(ours, rule)))
              .toList();
      return new Comparison(
          Report.VERSION,
          "compare",
          verdict,
          theirs == null ? null : theirs.firings(),
          ours == null ? null : ours.firings(),
          divergence,
          List.copyOf(notes),
          rows,
          costs,
          inputs,
          caps,
          Machine.current());
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  private void explain(Comparison.Verdict verdict, Trial.Fired ours, Trial.Fired theirs) {
    boolean cut = !ours.ended() || !theirs.ended();
    if (cut) {
      notes.add(
          "--limit stopped the run after "
              + Format.count(requireNonNull(limit))
              + " firings."
              + (verdict == Comparison.Verdict.DIFFERENT
                  ? " Another order alone can make the firings within a limit differ."
                  : ""));
    }
    if (verdict != Comparison.Verdict.DIFFERENT && ours.facts() != theirs.facts()) {
      notes.add(
          "The facts end with different values. The rules depend on "
              + (verdict == Comparison.Verdict.REORDERED ? "the order of firings, or on " : "")
              + "the clock or chance.");
    } else if (verdict == Comparison.Verdict.DIFFERENT && !cut) {
      notes.add(
          "Rules that read the clock or chance, or whose consequences depend on an order that"
              + " Drools does not promise, can differ like this. -Dcorgi.verify=true checks CORGI's"
              + " matching itself.");
    }
    if (ours.firings() == 0 && theirs.firings() == 0) {
      notes.add(
          "No rule fired, so this proves little. corgi explain with the same facts says why.");
    }
  }

  private static @Nullable Long count(Trial.@Nullable Fired fired, Trial.Placed rule) {
    return fired == null
        ? null
        : fired.byRule().getOrDefault(rule.packageName() + "." + rule.rule(), 0L);
  }

  private Trial.@Nullable Fired run(Engine matcher, String engine, Path log, Progress progress) {
    Trial trial = new Trial(inputs, matcher, limit == null ? RUNAWAY : limit);
    try (Fork fork = new Fork(caps, classPath)) {
      progress.start(engine + ": compiling and firing");
      Answer<Trial.Read> read = fork.prepare(new Trial.Load(inputs), Trial.Read.class);
      if (read.isOk()) {
        rules = read.get().rules();
        notes.addAll(read.get().notes());
      }
      Answer<Trial.Fired> fired =
          read.then(() -> fork.ask(new Trial.Log(trial, log.toString()), Trial.Fired.class));
      progress.start(engine + ": timing");
      if (!fired.isOk()) {
        notes.add(engine + " did not finish: " + fired.problem() + ". " + advice(fired.status()));
        costs.add(Measurement.missing("run", engine, fired));
        return null;
      }
      if (limit == null && !fired.get().ended()) {
        String busiest =
            Collections.max(fired.get().byRule().entrySet(), Map.Entry.comparingByValue()).getKey();
        notes.add(
            engine
                + " had not stopped after "
                + Format.count(RUNAWAY)
                + " firings; \""
                + busiest
                + "\" fired most. If that is no loop, give a --limit.");
        costs.add(Measurement.missing("run", engine, Answer.none(Status.SKIPPED, "")));
        return fired.get();
      }
      Answer<Meter.Cost> cost =
          fork.ask(new Trial.Measure(trial, caps.seconds()), Meter.Cost.class);
      costs.add(Measurement.of("run", engine, cost));
      return fired.get();
    }
  }

  private String advice(Status status) {
    return switch (status) {
      case OUT_OF_MEMORY -> "--heap raises the cap of " + caps.heapMegabytes() + " MB.";
      case TIMED_OUT ->
          "--timeout raises the cap of " + caps.seconds() + " s, and --limit bounds the firings.";
      default ->
          inputs.scenario() == null
              ? "If the rules need globals, set them in a --scenario."
              : "Check the rule and the scenario.";
    };
  }
}
