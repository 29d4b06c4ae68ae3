package dev.corgi.compare.recorded;

import static dev.corgi.compare.report.Format.count;
import static dev.corgi.compare.report.Format.some;

import dev.corgi.compare.recorded.RuleFinding.Outcome;
import dev.corgi.compare.report.Answers;
import dev.corgi.compare.report.Format;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** Draws from the recordings what the report opens with. */
final class SeenAnswers {
  private static final int NAMED = 3;

  /** A rule is named from this share of a total. */
  private static final double NOTABLE_SHARE = 0.1;

  private final Seen seen;
  private final List<String> unsafe;
  private final List<String> large;
  private final long phreak;
  private final long corgi;

  SeenAnswers(Seen seen) {
    this.seen = seen;
    unsafe = names(rule -> RuleFinding.isUnsafe(rule.seen(), rule.outcome(), seen.demands()));
    large = names(rule -> RuleFinding.excess(rule.seen(), seen.demands()) != null);
    phreak = seen.total(rule -> rule.timed() ? rule.steadyPhreakNanos() : 0);
    corgi = seen.total(rule -> rule.timed() ? rule.steadyCorgiNanos() : 0);
  }

  Answers all() {
    return new Answers(safety(), gain(), causes(), nextStep());
  }

  private List<String> names(Predicate<RuleFinding> which) {
    return seen.rules().stream()
        .filter(which)
        .map(rule -> Format.quoted(rule.seen().rule()))
        .toList();
  }

  private boolean isTimed() {
    return Math.max(phreak, corgi) >= RuleFinding.TELLING_NANOS;
  }

  private boolean isCompared() {
    return seen.total(Tally::compared) > 0;
  }

  private String safety() {
    String shortfall = seen.shortfall();
    if (!unsafe.isEmpty()) {
      return (seen.verdict() == Seen.Verdict.DIFFERENT
              ? "No. CORGI differs in "
              : "Only if the order of firings does not matter in ")
          + Format.few(unsafe, NAMED)
          + ".";
    } else if (!large.isEmpty()) {
      return "No. Over --max-partial-matches: " + Format.few(large, NAMED) + ".";
    } else if (seen.verdict() == Seen.Verdict.UNFINISHED) {
      return seen.rulesWith(Outcome.FAILED) > 0
          ? "Unknown: CORGI threw."
          : "Unknown: no match was compared.";
    } else if (shortfall != null) {
      return "Unknown: " + shortfall;
    }
    return "Yes, as far as it ran: %s of %s on CORGI had a match to compare."
        .formatted(count(seen.total(rule -> rule.tested() ? 1 : 0)), some(seen.onCorgi(), "rule"));
  }

  private String gain() {
    if (!isCompared()) {
      return "Unknown: no evaluation ran on both matchers.";
    }
    String time =
        isTimed()
            ? "Matching took %s ms on Phreak and %s ms on CORGI, without each rule's longest evaluation."
                .formatted(Seen.ms(phreak), Seen.ms(corgi))
            : "Too little ran to be timed; corgi compare can do that.";
    return time
        + " At their peaks the compared rules held %s on Phreak and %s on CORGI."
            .formatted(
                some(
                    seen.total(rule -> rule.compared() > 0 ? rule.peakPartialMatches() : 0), "row"),
                count(seen.total(rule -> rule.compared() > 0 ? rule.peakCorgiRows() : 0)));
  }

  private String causes() {
    if (!isCompared()) {
      return leading(
          "Most of the time went to ", rule -> rule.uncomparedNanos() + rule.liveCorgiNanos());
    } else if (isTimed() && phreak > corgi) {
      return leading(
          "Most time is saved in ",
          rule -> rule.timed() ? rule.steadyPhreakNanos() - rule.steadyCorgiNanos() : 0);
    } else if (isTimed()) {
      return leading(
          "Most time is lost in ",
          rule -> rule.timed() ? rule.steadyCorgiNanos() - rule.steadyPhreakNanos() : 0);
    }
    return leading(
        "Most rows are saved in ",
        rule ->
            rule.compared() > 0 && RuleFinding.blowsUp(rule)
                ? rule.peakPartialMatches() - rule.peakCorgiRows()
                : 0);
  }

  private String leading(String opening, ToLongFunction<Tally> figure) {
    long all = seen.total(rule -> Math.max(0, figure.applyAsLong(rule)));
    List<String> names =
        seen.rules().stream()
            .map(RuleFinding::seen)
            .filter(rule -> (double) figure.applyAsLong(rule) > NOTABLE_SHARE * (double) all)
            .sorted(Comparator.comparingLong(figure).reversed())
            .map(rule -> Format.quoted(rule.rule()))
            .toList();
    return names.isEmpty() ? "" : opening + Format.few(names, NAMED) + ".";
  }

  private String nextStep() {
    if (!unsafe.isEmpty() || seen.rulesWith(Outcome.FAILED) > 0) {
      return "Follow the advice on the first rules below, and run in shadow mode again.";
    } else if (!large.isEmpty()) {
      return "corgi explain shows the join that multiplies, and a rewrite if there is one.";
    } else if (!seen.sessions().containsKey("shadow")) {
      return "For a verdict, run with -Dcorgi.matcher=shadow.";
    } else if (seen.verdict() == Seen.Verdict.UNFINISHED || seen.shortfall() != null) {
      return "Run tests or traffic that fire more of the rules.";
    } else if (isTimed() && (double) corgi > RuleFinding.CLEAR_RATIO * (double) phreak) {
      return "Time it with corgi compare before you swap, since shadow mode has CORGI find every"
          + " match.";
    }
    return "Run with -Dcorgi.matcher=auto.";
  }
}
