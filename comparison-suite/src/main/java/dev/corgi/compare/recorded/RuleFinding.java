package dev.corgi.compare.recorded;

import static dev.corgi.compare.report.Format.count;
import static dev.corgi.compare.report.Format.some;

import dev.corgi.compare.report.Check;
import dev.corgi.compare.report.Demands;
import dev.corgi.compare.report.Format;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the recordings say about one rule.
 *
 * @param details sentences on what happened
 * @param advice sentences on what to do
 */
public record RuleFinding(Outcome outcome, Tally seen, List<String> details, List<String> advice) {
  /** Below this, times are mostly those of loading and interpreting code. */
  static final long TELLING_NANOS = 100_000_000;

  static final double CLEAR_RATIO = 1.5;

  /** Keyed joins seldom hold more than a few partial matches for each fact. */
  private static final int PARTIAL_MATCHES_PER_FACT = 10;

  private static final int TELLING_COUNT = 1000;

  /** How a rule fared, the worst first. */
  public enum Outcome {
    DIFFERENT("Other matches"),
    FAILED("CORGI threw"),
    REORDERED("Same matches, other order"),
    IDENTICAL("Same matches and order"),
    NOT_COMPARED("Not compared"),
    ON_PHREAK("Stays on Phreak"),
    NO_JOIN("No join");

    final String words;

    Outcome(String words) {
      this.words = words;
    }
  }

  static RuleFinding of(Tally seen, Demands demands) {
    Outcome outcome = outcomeOf(seen);
    List<String> details = details(seen, outcome);
    Stream.ofNullable(excess(seen, demands)).forEach(details::add);
    return new RuleFinding(outcome, seen, details, advice(seen, outcome, demands));
  }

  long timeOnPhreak() {
    return seen.compared() > 0 ? seen.phreakNanos() : seen.uncomparedNanos();
  }

  long timeOnCorgi() {
    return seen.compared() > 0 ? seen.corgiNanos() : seen.liveCorgiNanos();
  }

  static @Nullable String excess(Tally seen, Demands demands) {
    return demands.excess(Math.max(seen.peakPartialMatches(), seen.peakCorgiRows()));
  }

  /** Tells whether the comparison has found a reason against CORGI for a rule. */
  static boolean isUnsafe(Tally seen, Outcome outcome, Demands demands) {
    return outcome == Outcome.DIFFERENT
        || (outcome == Outcome.REORDERED && !demands.anyOrder() && !seen.anyOrder());
  }

  Check check(Demands demands) {
    Check.State state;
    if (isUnsafe(seen, outcome, demands) || excess(seen, demands) != null) {
      state = Check.State.FAILED;
    } else if (outcome == Outcome.FAILED) {
      state = Check.State.ERROR;
    } else {
      state = seen.tested() ? Check.State.PASSED : Check.State.SKIPPED;
    }
    return new Check(
        seen.packageName(),
        seen.rule(),
        state,
        (outcome.words + ". " + String.join(" ", details)).strip());
  }

  private static Outcome outcomeOf(Tally seen) {
    if (seen.differences() > 0) {
      return Outcome.DIFFERENT;
    } else if (!seen.failures().isEmpty()) {
      return Outcome.FAILED;
    } else if (seen.tested() || seen.reorderings() > 0) {
      return seen.reorderings() > 0 ? Outcome.REORDERED : Outcome.IDENTICAL;
    }
    return switch (seen.matcher()) {
      case CORGI -> Outcome.NOT_COMPARED;
      case PHREAK -> Outcome.ON_PHREAK;
      case NONE -> Outcome.NO_JOIN;
    };
  }

  private static List<String> details(Tally seen, Outcome outcome) {
    List<String> details = new ArrayList<>();
    if (seen.firstDifference() != null) {
      details.add(
          "The matches differed in %s. %s"
              .formatted(
                  some(seen.differences(), "KieSession"), seen.firstDifference().sentence()));
    }
    if (seen.firstReordering() != null) {
      details.add(
          "The order differed in %s of %s. %s"
              .formatted(
                  count(seen.reorderings()),
                  some(seen.compared(), "evaluation"),
                  seen.firstReordering().sentence()));
    }
    seen.failures()
        .forEach(
            (what, times) ->
                details.add("In " + some(times, "KieSession") + " CORGI threw " + what + "."));
    seen.stops()
        .forEach(
            (why, times) ->
                details.add(
                    "In %s it was compared no further, because %s."
                        .formatted(some(times, "KieSession"), why)));
    if (seen.matcher() == Tally.Matcher.PHREAK) {
      details.add(
          (outcome == Outcome.ON_PHREAK ? "It stays" : "In some KieSessions it stays")
              + " on Phreak, because "
              + seen.reason()
              + ".");
    }
    if (!seen.unannounced().isEmpty()) {
      details.add(
          "Changed without modify or update: " + String.join(", ", seen.unannounced()) + ".");
    }
    if (seen.passedLookahead() || seen.searched() > 0) {
      details.add("CORGI searched its joins, in place of storing their rows.");
    }
    return details;
  }

  private static List<String> advice(Tally seen, Outcome outcome, Demands demands) {
    List<String> advice = new ArrayList<>();
    if (outcome == Outcome.DIFFERENT || outcome == Outcome.FAILED) {
      advice.add(
          "Keep it on Phreak with @matcher(\"phreak\"). Look for a condition that has a side"
              + " effect, or reads a clock or chance, since shadow mode asks it twice. If there is"
              + " none, and every change is announced, please report this.");
    } else if (isUnsafe(seen, outcome, demands)) {
      advice.add(
          "If the order of its firings matters, keep it on Phreak with @matcher(\"phreak\"). If"
              + " not, annotate it @corgiOrder(\"any\").");
    }
    if (!seen.unannounced().isEmpty()) {
      advice.add("Announce those changes, and until then do not set corgi.changes=announced.");
    }
    if ((outcome == Outcome.IDENTICAL || outcome == Outcome.REORDERED)
        && !isUnsafe(seen, outcome, demands)) {
      onCost(seen, advice);
    } else if (blowsUp(seen)) {
      advice.add("Its partial matches far outnumber its facts: corgi explain may have a rewrite.");
    }
    return advice;
  }

  static boolean blowsUp(Tally seen) {
    return seen.peakPartialMatches() >= TELLING_COUNT
        && seen.peakPartialMatches() > PARTIAL_MATCHES_PER_FACT * seen.factsAtPeak();
  }

  private static void onCost(Tally seen, List<String> advice) {
    boolean telling =
        seen.timed()
            && Math.max(seen.steadyPhreakNanos(), seen.steadyCorgiNanos()) >= TELLING_NANOS;
    double ratio =
        (double) Math.max(1, seen.steadyCorgiNanos()) / Math.max(1, seen.steadyPhreakNanos());
    boolean wasteful =
        (seen.passedLookahead() || seen.searched() > 0)
            && seen.matches() >= TELLING_COUNT
            && seen.firings() < seen.matches() / 2;
    String gain =
        seen.takenByAuto()
            ? "corgi.matcher=auto gives it to CORGI."
            : "Under corgi.matcher=auto, annotate it @matcher(\"corgi\").";
    if (wasteful) {
      advice.add(
          ("Only %s of its %s matches fired. Shadow mode makes CORGI find them all, which took %s"
                  + " ms of its time; alone it looks for one when it is to fire. %s")
              .formatted(
                  count(seen.firings()), count(seen.matches()), Seen.ms(seen.searchNanos()), gain));
    } else if (telling && ratio * CLEAR_RATIO < 1) {
      advice.add("Phreak took " + Format.number(1 / ratio) + " times as long as CORGI. " + gain);
    } else if (blowsUp(seen) && !(telling && ratio > CLEAR_RATIO)) {
      advice.add("Its partial matches far outnumber its facts, which CORGI is made for. " + gain);
    } else if (telling && ratio > CLEAR_RATIO) {
      advice.add(
          "CORGI took "
              + Format.number(ratio)
              + " times as long as Phreak. "
              + (seen.takenByAuto()
                  ? "If that matters, annotate it @matcher(\"phreak\")."
                  : "corgi.matcher=auto leaves it on Phreak."));
    }
  }
}
