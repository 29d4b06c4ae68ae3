package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.ClassPath;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.report.Demands;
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
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/**
 * Runs the user's rules on both matchers, or two versions of them on one, each in a JVM of its own,
 * and reaches a verdict. An older version takes Phreak's place in all names.
 */
public final class Comparer {
  /** Without a limit from the user, this many firings count as a rule base that never stops. */
  public static final long RUNAWAY = 1_000_000;

  /**
   * One side of a comparison.
   *
   * @param matcher its {@code corgi.matcher}
   */
  public record Entrant(String name, Inputs inputs, ClassPath classPath, String matcher) {}

  private final Entrant baseline;
  private final Entrant candidate;
  private final boolean rewritten;
  private final Caps caps;
  private final @Nullable Long limit;
  private final Demands demands;
  private final Set<String> notes = new LinkedHashSet<>();
  private List<String> ignored = List.of();
  private Comparison.@Nullable Divergence divergence;
  private Comparison.@Nullable FinalDifference finalDifference;

  public Comparer(
      Entrant baseline, Entrant candidate, Caps caps, @Nullable Long limit, Demands demands) {
    this.baseline = baseline;
    this.candidate = candidate;
    this.caps = caps;
    this.limit = limit;
    this.demands = demands;
    rewritten = baseline.name.equals(Comparison.OLD);
  }

  public Comparison run(long timingSeconds) throws IOException {
    Path folder = Files.createTempDirectory("corgi");
    try (Progress progress = new Progress("compare", 5);
        Side corgi = side(candidate, folder);
        Side phreak = side(baseline, folder)) {
      notes.addAll(candidate.classPath.notes());
      progress.start(corgi.engine + ": compiling and firing");
      Answer<Trial.Read> ours = corgi.start();
      progress.start(phreak.engine + ": compiling and firing");
      Answer<Trial.Read> theirs = phreak.start();
      List<Trial.Read> reads =
          Stream.of(ours, theirs).filter(Answer::isOk).map(Answer::get).toList();
      reads.forEach(read -> notes.addAll(read.notes()));
      Map<String, Trial.Placed> rules = new LinkedHashMap<>();
      reads.forEach(read -> read.rules().forEach(rule -> rules.putIfAbsent(rule.key(), rule)));
      progress.start("comparing");
      Verdict verdict = judge(phreak, corgi);
      remark(verdict, phreak, corgi);
      boolean untested =
          (verdict == Verdict.IDENTICAL || verdict == Verdict.REORDERED)
              && rules.values().stream().noneMatch(rule -> isTested(rule, corgi));
      progress.start("timing");
      Speed speed = untested ? null : time(phreak, corgi, timingSeconds);
      progress.start("counting each rule");
      if (timingSeconds > 0 || demands.maxPartialMatches() != null) {
        Stream.of(corgi, phreak)
            .filter(this::finished)
            .forEach(side -> countRules(side, timingSeconds > 0 && !untested));
      }
      Host host =
          reads.isEmpty()
              ? null
              : new Host(reads.get(0).drools(), candidate.classPath.hasUsersDrools());
      return new Comparison(
          Report.VERSION,
          "compare",
          untested ? Verdict.UNFINISHED : verdict,
          phreak.fired.isOk() ? phreak.fired.get().firings() : null,
          corgi.fired.isOk() ? corgi.fired.get().firings() : null,
          divergence,
          List.copyOf(notes),
          rules.values().stream().map(rule -> row(rule, phreak, corgi)).toList(),
          List.of(corgi.cost, phreak.cost),
          candidate.inputs,
          caps,
          host == null ? Machine.current() : Machine.withDrools(host.version()),
          speed,
          ignored,
          host,
          finalDifference,
          untested,
          demands.anyOrder() || reads.stream().anyMatch(this::allowsTheDivergence),
          rewritten ? baseline.inputs.rules() : List.of(),
          demands);
    } finally {
      PathUtils.deleteDirectory(folder);
    }
  }

  private Side side(Entrant entrant, Path folder) {
    return new Side(
        entrant.name,
        new Trial(entrant.inputs, limit == null ? RUNAWAY : limit, rewritten),
        new Fork(caps, entrant.classPath, entrant.matcher),
        folder);
  }

  private boolean finished(Side side) {
    return side.fired.isOk() && (limit != null || side.fired.get().ended());
  }

  /** A rule that runs on Phreak on both sides says nothing about CORGI. */
  private boolean isTested(Trial.Placed rule, Side corgi) {
    return (rewritten || rule.matcher().equals(Sweep.CORGI))
        && requireNonNull(corgi.firingsOf(rule)).count() > 0;
  }

  /** Once a rule with leave to do so has fired in another order, every later firing may follow. */
  private boolean allowsTheDivergence(Trial.Read read) {
    Comparison.Firing first = divergence == null ? null : divergence.corgi();
    return first != null && read.anyOrder().contains(first.rule());
  }

  private void countRules(Side side, boolean timed) {
    String problem = side.countRules(timed);
    if (problem != null) {
      notes.add("The rules could not be counted on " + side.engine + ": " + problem + ".");
    }
  }

  private static Comparison.RuleRow row(Trial.Placed rule, Side phreak, Side corgi) {
    Trial.RuleFirings theirs = phreak.firingsOf(rule);
    Trial.RuleFirings ours = corgi.firingsOf(rule);
    Verdict verdict;
    if (theirs == null || ours == null) {
      verdict = Verdict.UNFINISHED;
    } else if (theirs.equals(ours)) {
      verdict = Verdict.IDENTICAL;
    } else {
      verdict =
          theirs.count() == ours.count() && theirs.set() == ours.set()
              ? Verdict.REORDERED
              : Verdict.DIFFERENT;
    }
    return new Comparison.RuleRow(
        rule,
        theirs == null ? null : theirs.count(),
        ours == null ? null : ours.count(),
        verdict,
        phreak.ruleCosts.get(rule.key()),
        corgi.ruleCosts.get(rule.key()));
  }

  /** Compares the runs. If they differ, it asks whether the baseline agrees with itself. */
  private Verdict judge(Side phreak, Side corgi) throws IOException {
    Verdict verdict = verdict(phreak, corgi);
    if (verdict == Verdict.DIFFERENT) {
      Path second = phreak.log.resolveSibling("again");
      Answer<Trial.Fired> again = phreak.runAnew(second, List.of());
      if (again.isOk() && Side.counts(again.get()).equals(Side.counts(phreak.fired.get()))) {
        ignored = differing(phreak.fired.get().fields(), again.get().fields());
      }
      if (!ignored.isEmpty()) {
        phreak.repeat(ignored);
        corgi.repeat(ignored);
        verdict = verdict(phreak, corgi);
        again = verdict == Verdict.DIFFERENT ? phreak.runAnew(second, ignored) : again;
      }
      if (verdict == Verdict.DIFFERENT
          && again.isOk()
          && (!FiringLogs.haveSameFirings(phreak.log, second)
              || FinalState.firstDifference(phreak.log, second) != null)) {
        List<String> rules = differing(Side.counts(phreak.fired.get()), Side.counts(again.get()));
        notes.add(
            "Two runs on "
                + phreak.engine
                + " differ from each other too"
                + (rules.isEmpty() ? "" : ", in how often " + String.join(", ", rules) + " fired")
                + ", so this says nothing about "
                + corgi.engine
                + ". Give the rules a fixed clock or seed.");
      }
    }
    Comparison.Divergence first = divergence;
    if (first != null) {
      divergence =
          new Comparison.Divergence(
              first.firing(),
              phreak.replay(first.firing(), first.phreak(), ignored),
              corgi.replay(first.firing(), first.corgi(), ignored));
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
      finalDifference = null;
      return Verdict.UNFINISHED;
    }
    finalDifference = FinalState.firstDifference(phreak.log, corgi.log);
    if (finalDifference != null) {
      return Verdict.DIFFERENT;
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
              + ". Two runs on "
              + phreak.engine
              + " differ there too, as with the clock or chance.");
    }
    if (verdict != Verdict.UNFINISHED) {
      remark(verdict, phreak.fired.get(), corgi.fired.get());
    } else if (phreak.fired.status() == Status.FAILED && phreak.fired.equals(corgi.fired)) {
      notes.add(
          (rewritten ? "Both versions" : "Both matchers")
              + " fail alike: "
              + phreak.fired.detail()
              + ".");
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
  }

  private String whyUnfinished(Side side) {
    if (side.fired.isOk()) {
      return side.engine
          + " had not stopped after "
          + Format.count(RUNAWAY)
          + " firings; \""
          + Collections.max(Side.counts(side.fired.get()).entrySet(), Map.Entry.comparingByValue())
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

  private @Nullable Speed time(Side phreak, Side corgi, long timingSeconds) {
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
}
