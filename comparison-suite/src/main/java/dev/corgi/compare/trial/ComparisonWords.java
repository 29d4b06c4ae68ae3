package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.report.Answers;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.trial.Comparison.RuleRow;
import dev.corgi.compare.trial.Comparison.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts a comparison into sentences. */
final class ComparisonWords {
  private static final int NAMED = 3;

  /** A rule counts among the causes from this share of the time that all rules gain or lose. */
  private static final double CAUSE_SHARE = 0.1;

  private final Comparison run;
  private final boolean rewritten;

  ComparisonWords(Comparison run) {
    this.run = run;
    rewritten = !run.against().isEmpty();
  }

  static String count(@Nullable Long count) {
    return count == null ? "-" : Format.count(count);
  }

  String headline() {
    String firings = Format.some(Objects.requireNonNullElse(run.corgiFirings(), 0L), "firing");
    return switch (run.verdict()) {
      case IDENTICAL -> "Identical: " + firings + ", in the same order.";
      case REORDERED -> "The same " + firings + ", in another order.";
      case DIFFERENT ->
          rules(row -> row.verdict() == Verdict.DIFFERENT).isEmpty()
              ? "Different: the same " + firings + " leave other facts or globals."
              : "Different: %s on %s, %s on %s."
                  .formatted(
                      Format.some(requireNonNull(run.phreakFirings()), "firing"),
                      run.baseline(),
                      count(run.corgiFirings()),
                      run.candidate());
      case UNFINISHED ->
          !run.untested()
              ? "No verdict: an engine did not finish."
              : "No verdict: no rule fired" + (rewritten ? "." : " on CORGI.");
    };
  }

  private List<String> rules(Predicate<RuleRow> which) {
    return run.rules().stream().filter(which).map(row -> Format.quoted(row.rule().rule())).toList();
  }

  Answers answers() {
    return new Answers(safety(), gain(), causes(), nextStep());
  }

  private String safety() {
    List<String> differing =
        rules(row -> row.verdict() == Verdict.DIFFERENT || row.verdict() == Verdict.REORDERED);
    String where = differing.isEmpty() ? "" : " in " + Format.few(differing, NAMED);
    List<String> large = rules(row -> run.excess(row) != null);
    if (run.verdict() == Verdict.DIFFERENT) {
      return "No. The runs differ" + where + ".";
    } else if (run.hasForbiddenOrder()) {
      return "Only if the order of firings does not matter. It differs" + where + ".";
    } else if (!large.isEmpty()) {
      return "No. Over --max-partial-matches: " + Format.few(large, NAMED) + ".";
    } else if (run.verdict() == Verdict.UNFINISHED || run.lacksCounts()) {
      return run.untested()
          ? "Unknown: these facts test nothing."
          : "Unknown: a run did not finish.";
    }
    Predicate<RuleRow> atStake = row -> rewritten || row.rule().matcher().equals(Sweep.CORGI);
    return "Yes, on these facts: the firings, final facts and globals agree. %s of %s%s fired."
        .formatted(
            Format.count(rules(atStake.and(row -> !Objects.equals(row.corgiFirings(), 0L))).size()),
            Format.some(rules(atStake).size(), "rule"),
            rewritten ? "" : " on CORGI");
  }

  private String gain() {
    Speed speed = run.speed();
    if (speed == null) {
      return run.untested() ? "" : "Not timed side by side.";
    }
    Measurement after = run.measurements().get(0);
    Measurement before = run.measurements().get(1);
    return speed.sentence(run.baseline(), run.candidate())
        + " A run takes %s ms on %s and %s ms on %s"
            .formatted(
                Format.number(before.time()),
                run.baseline(),
                Format.number(after.time()),
                run.candidate())
        + (before.retainedBytes() == null || after.retainedBytes() == null
            ? "."
            : ", and retains %s and %s."
                .formatted(
                    Format.bytes(before.retainedBytes()), Format.bytes(after.retainedBytes())));
  }

  /** Names the rules that moved the way that the whole run did, if it measurably did. */
  private String causes() {
    Speed speed = run.speed();
    if (speed == null || !speed.measurable()) {
      return "";
    }
    ToDoubleFunction<RuleRow> moved =
        row ->
            Math.max(
                0,
                (speed.ratio() < 1 ? 1 : -1)
                    * (millis(row.phreakCost()) - millis(row.corgiCost())));
    double all = run.rules().stream().mapToDouble(moved).sum();
    List<String> causes =
        run.rules().stream()
            .filter(row -> moved.applyAsDouble(row) > CAUSE_SHARE * all)
            .sorted(Comparator.comparingDouble(moved).reversed())
            .map(
                row ->
                    "%s (%s to %s ms)"
                        .formatted(
                            Format.quoted(row.rule().rule()),
                            Format.number(millis(row.phreakCost())),
                            Format.number(millis(row.corgiCost()))))
            .toList();
    return causes.isEmpty() ? "No single rule." : Format.few(causes, NAMED) + ".";
  }

  static double millis(@Nullable RuleCost cost) {
    return cost == null ? 0 : cost.time();
  }

  private String nextStep() {
    Speed speed = run.speed();
    if (run.verdict() == Verdict.DIFFERENT) {
      return rewritten
          ? "Mend the rewrite, starting at the first difference below."
          : "Keep the rule of the first difference on Phreak, with @matcher(\"phreak\"), and"
              + " compare again.";
    } else if (run.hasForbiddenOrder()) {
      return "If no consequence depends on the order, say so with --order any or"
          + " @corgiOrder(\"any\").";
    } else if (!rules(row -> run.excess(row) != null).isEmpty()) {
      return "corgi explain shows the join that multiplies, and a rewrite if there is one.";
    } else if (run.untested()
        && !rewritten
        && rules(row -> row.rule().matcher().equals(Sweep.CORGI)).isEmpty()) {
      return "CORGI runs none of these rules. corgi explain says why.";
    } else if (run.untested()) {
      return "Give facts that fire the rules. corgi explain --fire says why each is silent, and"
          + " where it runs.";
    } else if (run.verdict() == Verdict.UNFINISHED || run.lacksCounts()) {
      return "Remove the cause that is named below, and compare again.";
    } else if (speed == null || !speed.settled()) {
      return "For a firm figure of the gain, compare again with a longer --timing.";
    } else if (!speed.measurable() || speed.ratio() > 1) {
      return rewritten
          ? "The rewrite is no faster on these facts."
          : "These facts give no reason of speed to swap.";
    }
    return rewritten
        ? "Take the rewrite."
        : "Run your tests or real traffic with -Dcorgi.matcher=shadow, and then swap.";
  }

  List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    Comparison.Divergence first = run.firstDivergence();
    if (first != null) {
      remarks.add("They first differ at firing " + Format.count(first.firing()) + ".");
      remarks.add(run.baseline() + " " + words(first.phreak()));
      remarks.add(run.candidate() + " " + words(first.corgi()));
    }
    Comparison.FinalDifference end = run.finalDifference();
    if (end != null) {
      remarks.add(
          "At the end, %s is %s on %s, and %s on %s."
              .formatted(
                  end.field() == null ? end.subject() : end.field() + " of " + end.subject(),
                  end.phreak(),
                  run.baseline(),
                  end.corgi(),
                  run.candidate()));
    }
    remarks.addAll(run.notes());
    String matcher = run.inputs().matcherSetting();
    boolean auto = matcher.equals("auto");
    long behind = rules(row -> row.rule().matcher().equals(Sweep.PHREAK)).size();
    if (rewritten) {
      remarks.add(
          "OLD is %s and NEW is %s, both with corgi.matcher=%s."
              .formatted(Format.paths(run.against()), Format.paths(run.inputs().rules()), matcher));
    } else if (auto) {
      remarks.add("CORGI ran with corgi.matcher=auto.");
    }
    if (behind > 0 && !rewritten) {
      remarks.add(
          Format.some(behind, "rule")
              + (behind == 1 ? " stays" : " stay")
              + " on Phreak in both runs. corgi explain"
              + (auto ? " --matcher auto" : "")
              + " says why.");
    }
    Stream.ofNullable(run.drools()).forEach(host -> remarks.add(host.sentence()));
    return remarks;
  }

  private static String words(Comparison.@Nullable Firing firing) {
    return firing == null
        ? "had stopped."
        : "fired \"" + firing.rule() + "\" on " + firing.factsText();
  }
}
