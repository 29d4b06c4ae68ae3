package dev.corgi.compare.trial;

import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.report.Check;
import dev.corgi.compare.report.Demands;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Sweep;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The report of {@code corgi compare}. A count is null for an engine that did not finish.
 *
 * @param speed null unless both engines fired and were timed
 * @param ignoredFields those in which two runs on Phreak differ, each as {@code Type.field}
 * @param untested whether there is no verdict because nothing fired that could have differed
 * @param otherOrderAllowed whether {@code corgi.order} or an annotation lets another order pass
 * @param against the old rules, which then take Phreak's place, and the new ones CORGI's
 */
public record Comparison(
    int version,
    String command,
    Verdict verdict,
    @Nullable Long phreakFirings,
    @Nullable Long corgiFirings,
    @Nullable Divergence firstDivergence,
    List<String> notes,
    List<RuleRow> rules,
    List<Measurement> measurements,
    Inputs inputs,
    Caps caps,
    Machine machine,
    @Nullable Speed speed,
    List<String> ignoredFields,
    @Nullable Host drools,
    @Nullable FinalDifference finalDifference,
    boolean untested,
    boolean otherOrderAllowed,
    List<String> against,
    Demands demands)
    implements Report {
  public static final String OLD = "OLD";
  public static final String NEW = "NEW";

  /** How the firings compare. */
  public enum Verdict {
    IDENTICAL,
    REORDERED,
    DIFFERENT,
    UNFINISHED
  }

  /** A rule and its facts; {@code #n} is the n-th fact of the input. */
  public record Firing(String rule, List<String> facts) {
    String factsText() {
      return facts.isEmpty() ? "no facts" : String.join(", ", facts);
    }
  }

  /** The n-th firing of each engine, or null for one that had stopped. */
  public record Divergence(long firing, @Nullable Firing phreak, @Nullable Firing corgi) {}

  /**
   * A fact or a global that the runs leave otherwise.
   *
   * @param field null if only one run leaves it
   */
  public record FinalDifference(
      String subject, @Nullable String field, String phreak, String corgi) {}

  /** How often a rule fired, how its own firings compare, and what it cost if that was counted. */
  public record RuleRow(
      Trial.Placed rule,
      @Nullable Long phreakFirings,
      @Nullable Long corgiFirings,
      Verdict verdict,
      @Nullable RuleCost phreakCost,
      @Nullable RuleCost corgiCost) {}

  String baseline() {
    return against.isEmpty() ? Sweep.PHREAK : OLD;
  }

  String candidate() {
    return against.isEmpty() ? Sweep.CORGI : NEW;
  }

  /** Tells whether the order fails the run. */
  boolean hasForbiddenOrder() {
    return verdict == Verdict.REORDERED && !otherOrderAllowed;
  }

  /** Returns a sentence if a rule holds too many partial matches. The old rules may. */
  @Nullable String excess(RuleRow row) {
    return demands.excess(
        Stream.of(against.isEmpty() ? row.phreakCost : null, row.corgiCost)
            .filter(Objects::nonNull)
            .mapToLong(RuleCost::rows)
            .max()
            .orElse(0));
  }

  /** Returns the test cases: the run as a whole, and each rule. */
  public List<Check> checks() {
    ComparisonWords words = new ComparisonWords(this);
    Check.State state;
    if (verdict == Verdict.DIFFERENT || hasForbiddenOrder()) {
      state = Check.State.FAILED;
    } else {
      state =
          verdict == Verdict.UNFINISHED || lacksCounts() ? Check.State.ERROR : Check.State.PASSED;
    }
    String message = words.headline() + " " + String.join(" ", words.remarks());
    return Stream.concat(Stream.of(Check.ofRun(state, message)), rules.stream().map(this::check))
        .toList();
  }

  /** Tells whether a limit on partial matches could not be checked. */
  boolean lacksCounts() {
    return demands.maxPartialMatches() != null
        && rules.stream()
            .noneMatch(
                row -> row.corgiCost != null && (row.phreakCost != null || !against.isEmpty()));
  }

  private Check check(RuleRow row) {
    String excess = excess(row);
    Check.State state = Check.State.FAILED;
    String message;
    if (excess != null) {
      message = excess;
    } else if (verdict == Verdict.UNFINISHED) {
      state = Check.State.SKIPPED;
      message = "The run has no verdict.";
    } else if (row.verdict == Verdict.DIFFERENT) {
      message =
          "Other firings: %s on %s, %s on %s."
              .formatted(row.phreakFirings, baseline(), row.corgiFirings, candidate());
    } else if (row.verdict == Verdict.REORDERED && !otherOrderAllowed) {
      message = "The same firings in another order.";
    } else if (against.isEmpty() && !row.rule.matcher().equals(Sweep.CORGI)) {
      state = Check.State.SKIPPED;
      message = "CORGI does not run it, because " + row.rule.reason() + ".";
    } else {
      boolean silent = Objects.equals(row.corgiFirings, 0L);
      state = silent ? Check.State.SKIPPED : Check.State.PASSED;
      message = silent ? "It did not fire." : "";
    }
    return new Check(row.rule.packageName(), row.rule.rule(), state, message);
  }

  @Override
  public String text() {
    return new ComparisonLayout(this).text();
  }

  @Override
  public String html() {
    return new ComparisonLayout(this).html();
  }
}
