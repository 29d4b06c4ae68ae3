package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Progress;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.trial.Comparison.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** Runs the user's rules on both matchers, each in a JVM of its own, and reaches a verdict. */
public final class Comparer {
  /** Without a limit from the user, this many firings count as a rule base that never stops. */
  public static final long RUNAWAY = 1_000_000;

  private final Inputs inputs;
  private final ClassPath classPath;
  private final Caps caps;
  private final @Nullable Long limit;
  private final long timingSeconds;
  private final Set<String> notes = new LinkedHashSet<>();
  private List<String> ignored = List.of();
  private Comparison.@Nullable Divergence divergence;

  /** Whether two runs on Phreak differ in more than the ignored fields. */
  private boolean erratic;

  public Comparer(
      Inputs inputs, ClassPath classPath, Caps caps, @Nullable Long limit, long timingSeconds) {
    this.inputs = inputs;
    this.classPath = classPath;
    this.caps = caps;
    this.limit = limit;
    this.timingSeconds = timingSeconds;
  }

  public Comparison run() throws IOException {
    Path folder = Files.createTempDirectory("corgi");
    try (Progress progress = new Progress("compare", 4);
        Side corgi = side(Sweep.CORGI, inputs.matcherSetting(), folder);
        Side phreak = side(Sweep.PHREAK, "phreak", folder)) {
      notes.addAll(classPath.notes());
      progress.start("CORGI: compiling and firing");
      Answer<Trial.Read> read = corgi.start();
      progress.start("Phreak: compiling and firing");
      Answer<Trial.Read> theirs = phreak.start();
      read = read.isOk() ? read : theirs;
      notes.addAll(read.isOk() ? read.get().notes() : List.of());
      progress.start("comparing");
      Verdict verdict = judge(phreak, corgi);
      remark(verdict, phreak, corgi);
      progress.start("timing");
      Speed speed = time(phreak, corgi);
      Host host = read.isOk() ? new Host(read.get().drools(), classPath.hasUsersDrools()) : null;
      return new Comparison(
          Report.VERSION,
          "compare",
          verdict,
          phreak.fired.isOk() ? phreak.fired.get().firings() : null,
          corgi.fired.isOk() ? corgi.fired.get().firings() : null,
          divergence,
          List.copyOf(notes),
          (read.isOk() ? read.get().rules().stream() : Stream.<Trial.Placed>empty())
              .map(rule -> new Comparison.RuleRow(rule, count(phreak, rule), count(corgi, rule)))
              .toList(),
          List.of(corgi.cost, phreak.cost),
          inputs,
          caps,
          host == null ? Machine.current() : Machine.withDrools(host.version()),
          speed,
          ignored,
          host);
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  private Side side(String engine, String matcher, Path folder) {
    return new Side(
        engine,
        new Trial(inputs, limit == null ? RUNAWAY : limit),
        new Fork(caps, classPath, matcher),
        folder);
  }

  private boolean finished(Side side) {
    return side.fired.isOk() && (limit != null || side.fired.get().ended());
  }

  /** Compares the logs. If they differ, it asks whether Phreak agrees with itself. */
  private Verdict judge(Side phreak, Side corgi) throws IOException {
    Verdict verdict = verdict(phreak, corgi);
    if (verdict == Verdict.UNFINISHED
        || (verdict != Verdict.DIFFERENT
            && phreak.fired.get().facts() == corgi.fired.get().facts())) {
      return verdict;
    }
    Path second = phreak.log.resolveSibling("again");
    Answer<Trial.Fired> again = phreak.run(second, List.of());
    if (again.isOk() && again.get().byRule().equals(phreak.fired.get().byRule())) {
      ignored = differing(phreak.fired.get().fields(), again.get().fields());
    }
    if (!ignored.isEmpty()) {
      phreak.repeat(ignored);
      corgi.repeat(ignored);
      verdict = verdict(phreak, corgi);
      again = verdict == Verdict.DIFFERENT ? phreak.run(second, ignored) : again;
    }
    erratic =
        verdict == Verdict.DIFFERENT
            && again.isOk()
            && !FiringLogs.haveSameFirings(phreak.log, second);
    if (erratic) {
      List<String> rules = differing(phreak.fired.get().byRule(), again.get().byRule());
      notes.add(
          "Two runs on Phreak differ from each other too"
              + (rules.isEmpty() ? "" : ", in how often " + String.join(", ", rules) + " fired")
              + ", so this says nothing about CORGI. Give the rules a fixed clock or seed.");
    }
    return verdict;
  }

  private static List<String> differing(Map<String, Long> one, Map<String, Long> other) {
    return Stream.concat(one.keySet().stream(), other.keySet().stream())
        .filter(key -> !Objects.equals(one.get(key), other.get(key)))
        .distinct()
        .sorted()
        .toList();
  }

  private Verdict verdict(Side phreak, Side corgi) throws IOException {
    divergence =
        phreak.fired.isOk() && corgi.fired.isOk()
            ? FiringLogs.firstDivergence(phreak.log, corgi.log)
            : null;
    if (!finished(phreak) || !finished(corgi)) {
      return Verdict.UNFINISHED;
    } else if (divergence == null) {
      return Verdict.IDENTICAL;
    }
    return FiringLogs.haveSameFirings(phreak.log, corgi.log)
        ? Verdict.REORDERED
        : Verdict.DIFFERENT;
  }

  private void remark(Verdict verdict, Side phreak, Side corgi) {
    if (!ignored.isEmpty()) {
      notes.add(
          "Left out of the comparison: "
              + String.join(", ", ignored)
              + ". Two runs on Phreak differ there too, as with the clock or chance.");
    }
    if (verdict != Verdict.UNFINISHED) {
      remark(verdict, phreak.fired.get(), corgi.fired.get());
    } else if (phreak.fired.status() == Status.FAILED && phreak.fired.equals(corgi.fired)) {
      notes.add("Both matchers fail alike: " + phreak.fired.detail() + ".");
    } else {
      Stream.of(corgi, phreak)
          .filter(side -> !finished(side))
          .forEach(side -> notes.add(whyUnfinished(side)));
    }
  }

  private void remark(Verdict verdict, Trial.Fired theirs, Trial.Fired ours) {
    boolean cut = !ours.ended() || !theirs.ended();
    if (cut) {
      notes.add(
          "--limit stopped the run after "
              + Format.count(requireNonNull(limit))
              + " firings."
              + (verdict == Verdict.DIFFERENT
                  ? " Another order alone can make the firings within a limit differ."
                  : ""));
    }
    if (verdict != Verdict.DIFFERENT && ours.facts() != theirs.facts()) {
      notes.add(
          "The facts end with different values. The rules depend on "
              + (verdict == Verdict.REORDERED ? "the order of firings, or on " : "")
              + "the clock or chance.");
    } else if (verdict == Verdict.DIFFERENT && !cut && !erratic) {
      notes.add(
          "Rules whose consequences depend on an order that Drools does not promise can differ like"
              + " this. -Dcorgi.verify=true checks CORGI's matching itself.");
    }
    if (ours.firings() == 0 && theirs.firings() == 0) {
      notes.add(
          "No rule fired, so this proves little and has no ratio. corgi explain with the same facts"
              + " says why.");
    }
  }

  private String whyUnfinished(Side side) {
    if (side.fired.isOk()) {
      return side.engine
          + " had not stopped after "
          + Format.count(RUNAWAY)
          + " firings; \""
          + Collections.max(side.fired.get().byRule().entrySet(), Map.Entry.comparingByValue())
              .getKey()
          + "\" fired most. If that is no loop, give a --limit.";
    }
    return side.engine
        + " did not finish: "
        + side.fired.problem()
        + switch (side.fired.status()) {
          case OUT_OF_MEMORY -> ". --heap raises the cap of " + caps.heapMegabytes() + " MB.";
          case TIMED_OUT ->
              ". --timeout raises the cap of "
                  + caps.seconds()
                  + " s, and --limit bounds the firings.";
          default -> ".";
        };
  }

  private @Nullable Speed time(Side phreak, Side corgi) {
    List<Side> sides = Stream.of(corgi, phreak).filter(this::finished).toList();
    if (timingSeconds == 0) {
      return null;
    } else if (sides.size() == 2
        && sides.stream().allMatch(side -> side.fired.get().firings() > 0)) {
      Speed speed = new Race(phreak, corgi).run(timingSeconds);
      if (speed != null) {
        return speed;
      }
    }
    for (Side side : sides) {
      if (side.cost.status() == Status.SKIPPED) {
        Race.alone(side, Math.min(timingSeconds, caps.seconds()));
      }
      if (side.cost.status() != Status.OK) {
        notes.add(
            side.engine
                + " could not be timed: "
                + side.cost.status().words()
                + (side.cost.detail().isEmpty() ? "." : ": " + side.cost.detail() + "."));
      }
    }
    return null;
  }

  private static @Nullable Long count(Side side, Trial.Placed rule) {
    return side.fired.isOk()
        ? side.fired.get().byRule().getOrDefault(rule.packageName() + "." + rule.rule(), 0L)
        : null;
  }
}
