package dev.corgi.compare.trial;

import static dev.corgi.compare.trial.ComparisonWords.count;
import static dev.corgi.compare.trial.ComparisonWords.millis;

import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Page;
import dev.corgi.compare.report.RuleChart;
import dev.corgi.compare.report.Table;
import dev.corgi.compare.trial.Comparison.RuleRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays a comparison out, for the terminal and as a page. */
final class ComparisonLayout {
  private static final int ROWS_IN_TEXT = 40;

  private final Comparison run;
  private final ComparisonWords words;

  ComparisonLayout(Comparison run) {
    this.run = run;
    words = new ComparisonWords(run);
  }

  /** Lists the rules that fail first, and then those that took longest or fired most. */
  private Table rules(int most) {
    boolean counted =
        run.rules().stream().anyMatch(row -> row.phreakCost() != null || row.corgiCost() != null);
    List<String> header =
        new ArrayList<>(List.of("Rule", "Matcher", run.baseline(), run.candidate()));
    if (counted) {
      Stream.of(" ms", " rows")
          .forEach(unit -> header.addAll(List.of(run.baseline() + unit, run.candidate() + unit)));
    }
    int all = run.rules().size();
    return new Table(
        (counted ? "Firings, time of matching and most rows held, per rule" : "Firings per rule")
            + (all <= most ? "" : " (" + most + " of " + all + "; the report has all)"),
        header,
        run.rules().stream()
            .sorted(
                Comparator.comparing(
                        (RuleRow row) ->
                            row.verdict() == Comparison.Verdict.IDENTICAL
                                && run.excess(row) == null)
                    .thenComparingDouble(row -> -millis(row.phreakCost()))
                    .thenComparingLong(row -> -Objects.requireNonNullElse(row.corgiFirings(), 0L)))
            .limit(most)
            .map(row -> cells(row).subList(0, header.size()))
            .toList());
  }

  private static List<String> cells(RuleRow row) {
    return List.of(
        row.rule().rule(),
        row.rule().matcher(),
        count(row.phreakFirings()),
        count(row.corgiFirings()),
        time(row.phreakCost()),
        time(row.corgiCost()),
        rows(row.phreakCost()),
        rows(row.corgiCost()));
  }

  private static String time(@Nullable RuleCost cost) {
    return cost == null || cost.millis() == null ? "-" : Format.millis(cost.time());
  }

  private static String rows(@Nullable RuleCost cost) {
    return cost == null ? "-" : cost.searched() ? "searched" : Format.count(cost.rows());
  }

  private Table costs() {
    Measurement after = run.measurements().get(0);
    Measurement before = run.measurements().get(1);
    return new Table(
        "From a new KieSession to the last firing",
        List.of("", run.baseline(), run.candidate()),
        List.of(
            List.of("Time in ms", before.timeText(), after.timeText()),
            List.of(
                "Retained heap",
                Format.bytes(before.retainedBytes()),
                Format.bytes(after.retainedBytes()))));
  }

  String text() {
    return words.headline()
        + "\n"
        + words.answers().text()
        + "\n"
        + words.remarks().stream().map(remark -> "  " + remark + "\n").collect(Collectors.joining())
        + "\n"
        + rules(ROWS_IN_TEXT).text()
        + "\n"
        + costs().text();
  }

  String html() {
    return new Page(words.headline())
        .answers(words.answers())
        .chart(
            new RuleChart(
                "Time of matching, by rule",
                List.of(run.baseline(), run.candidate()),
                run.rules().stream()
                    .map(
                        row ->
                            new RuleChart.Row(
                                row.rule().rule(),
                                List.of(millis(row.phreakCost()), millis(row.corgiCost()))))
                    .toList()))
        .heading("The run of " + Format.paths(run.inputs().rules()))
        .list(words.remarks())
        .table(costs())
        .table(rules(Integer.MAX_VALUE))
        .heading("Method")
        .list(
            List.of(
                "The rules were compiled by the "
                    + run.inputs().compiler().words()
                    + ". Each side ran in a JVM of its own, with "
                    + run.caps()
                    + ".",
                "Firings are compared by rule and facts. Facts from the input count by their place"
                    + " in it, others by their values.",
                "The sides take turns until the ratio of their times settles. A time is the median"
                    + " of the later turns. Retained heap is what disposing of the KieSession"
                    + " frees.",
                "A rule's time is the least of several further runs. A join that rules share counts"
                    + " for the one that is evaluated first.",
                run.machine().toString()))
        .html();
  }
}
