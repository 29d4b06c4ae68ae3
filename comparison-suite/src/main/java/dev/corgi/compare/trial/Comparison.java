package dev.corgi.compare.trial;

import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.input.Inputs;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Page;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.report.Table;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The report of {@code corgi compare}. A count is null for an engine that did not finish.
 *
 * @param speed null unless both engines fired and were timed
 * @param ignoredFields those in which two runs on Phreak differ, each as {@code Type.field}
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
    @Nullable Host drools)
    implements Report {
  private static final int ROWS_IN_TEXT = 40;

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

  /** How often a rule fired. */
  public record RuleRow(
      Trial.Placed rule, @Nullable Long phreakFirings, @Nullable Long corgiFirings) {}

  private String headline() {
    return switch (verdict) {
      case IDENTICAL -> "Identical: " + fired(corgiFirings) + ", in the same order.";
      case REORDERED -> "The same " + fired(corgiFirings) + ", in another order.";
      case DIFFERENT ->
          "Different: "
              + fired(phreakFirings)
              + " on Phreak, "
              + count(corgiFirings)
              + " on CORGI.";
      case UNFINISHED -> "No verdict: an engine did not finish.";
    };
  }

  private static String fired(@Nullable Long count) {
    return count == null ? "- firings" : Format.some(count, "firing");
  }

  private static String count(@Nullable Long count) {
    return count == null ? "-" : Format.count(count);
  }

  private List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    if (firstDivergence != null) {
      remarks.add("They first differ at firing " + Format.count(firstDivergence.firing) + ".");
      remarks.add("Phreak " + words(firstDivergence.phreak));
      remarks.add("CORGI " + words(firstDivergence.corgi));
    }
    if (speed != null) {
      remarks.add(speed.sentence());
    }
    remarks.addAll(notes);
    boolean auto = inputs.matcherSetting().equals("auto");
    if (auto) {
      remarks.add("CORGI ran with corgi.matcher=auto.");
    }
    long behind = rules.stream().filter(row -> row.rule.matcher().equals(Sweep.PHREAK)).count();
    if (behind > 0) {
      remarks.add(
          Format.some(behind, "rule")
              + (behind == 1 ? " stays" : " stay")
              + " on Phreak in both runs. corgi explain"
              + (auto ? " --matcher auto" : "")
              + " says why.");
    }
    if (drools != null) {
      remarks.add(drools.sentence());
    }
    return remarks;
  }

  private static String words(@Nullable Firing firing) {
    return firing == null
        ? "had stopped."
        : "fired \"" + firing.rule + "\" on " + firing.factsText();
  }

  private Table firings(int most) {
    // Where not all fit, the rules that differ come first, and then those that fired most.
    Stream<RuleRow> shown =
        rules.size() <= most
            ? rules.stream()
            : rules.stream()
                .sorted(
                    Comparator.comparing(
                            (RuleRow row) -> Objects.equals(row.phreakFirings, row.corgiFirings))
                        .thenComparingLong(
                            row -> -Objects.requireNonNullElse(row.corgiFirings, 0L)))
                .limit(most);
    return new Table(
        "Firings per rule"
            + (rules.size() <= most
                ? ""
                : " (" + most + " of " + rules.size() + "; the report has all)"),
        List.of("Rule", "Matcher", Sweep.PHREAK, Sweep.CORGI),
        shown
            .map(
                row ->
                    List.of(
                        row.rule.rule(),
                        row.rule.matcher(),
                        count(row.phreakFirings),
                        count(row.corgiFirings)))
            .toList());
  }

  private Sweep sweep() {
    return new Sweep("Time and memory", "", false, measurements);
  }

  private Table costs() {
    Measurement phreak = sweep().at("run", Sweep.PHREAK);
    Measurement corgi = sweep().at("run", Sweep.CORGI);
    return new Table(
        "From a new KieSession to the last firing",
        List.of("", Sweep.PHREAK, Sweep.CORGI),
        List.of(
            List.of("Time in ms", phreak.timeText(), corgi.timeText()),
            List.of(
                "Retained heap",
                Format.bytes(phreak.retainedBytes()),
                Format.bytes(corgi.retainedBytes()))));
  }

  @Override
  public String text() {
    return headline()
        + "\n"
        + remarks().stream().map(remark -> "  " + remark + "\n").collect(Collectors.joining())
        + "\n"
        + firings(ROWS_IN_TEXT).text()
        + "\n"
        + costs().text();
  }

  @Override
  public String html() {
    Page page =
        new Page(headline())
            .paragraph("CORGI and Phreak on " + Format.paths(inputs.rules()) + ".")
            .list(remarks())
            .heading("Time and memory");
    if (measurements.stream().anyMatch(m -> m.millis() != null)) {
      page.charts(sweep());
    }
    return page.table(costs())
        .heading("Rules")
        .table(firings(Integer.MAX_VALUE))
        .heading("Machine")
        .paragraph(machine.toString())
        .heading("Method")
        .list(
            List.of(
                "The rules were compiled by the "
                    + inputs.compiler().words()
                    + ". Each matcher ran in a JVM of its own, with "
                    + caps
                    + ".",
                "Firings are compared by rule and facts. Facts from the input count by their place"
                    + " in it, others by their values.",
                "The engines take turns until the ratio of their times settles. A time is the"
                    + " median of the later turns. Retained heap is what disposing of the"
                    + " KieSession frees."))
        .html();
  }
}
