package dev.corgi.compare.report;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The report of a benchmark.
 *
 * @param agree whether the engines fired alike wherever that could be checked
 * @param quoted figures that were not measured here
 * @param rules the DRL of the workloads, by name
 * @param runs what each workload fired, and how CORGI matched its rules
 */
public record Results(
    int version,
    String command,
    String title,
    boolean agree,
    List<String> findings,
    List<Sweep> sweeps,
    List<Table> quoted,
    Machine machine,
    List<String> method,
    Map<String, String> rules,
    List<Run> runs)
    implements Report {
  private static final int NAMED = 3;

  /**
   * A workload on which the engines agree.
   *
   * @param searched for each rule that CORGI evaluated, whether it was searched or stored
   */
  public record Run(
      String workload, String outcome, List<String> engines, Map<String, Boolean> searched) {
    public String sentence() {
      return "%s: %s on %s.".formatted(workload, outcome, String.join(" and ", engines));
    }

    List<String> rules(boolean which) {
      return searched.keySet().stream()
          .filter(rule -> Objects.equals(searched.get(rule), which))
          .toList();
    }
  }

  /** Phreak's figure over CORGI's, for one case. */
  private record Ratio(String name, double value) {
    String text() {
      return Format.ratio(value) + " (" + name + ")";
    }
  }

  /** Returns the ratios that could be measured, the greatest first. */
  private List<Ratio> ratios(ToDoubleFunction<Measurement> figure) {
    return sweeps.stream()
        .flatMap(
            sweep ->
                sweep.labels().stream()
                    .map(
                        label ->
                            new Ratio(
                                sweep.numeric() ? sweep.axis() + " " + label : label,
                                figure.applyAsDouble(sweep.at(label, Sweep.PHREAK))
                                    / figure.applyAsDouble(sweep.at(label, Sweep.CORGI)))))
        .filter(ratio -> Double.isFinite(ratio.value) && ratio.value > 0)
        .sorted(Comparator.comparingDouble(Ratio::value).reversed())
        .toList();
  }

  private static String range(String what, List<Ratio> ratios) {
    return ratios.isEmpty()
        ? ""
        : "Phreak's %s over CORGI's is %s%s. "
            .formatted(
                what,
                ratios.size() == 1 ? "" : "from " + ratios.get(ratios.size() - 1).text() + " to ",
                ratios.get(0).text());
  }

  private Answers answers() {
    List<Ratio> times = ratios(Measurement::time);
    List<String> gains =
        times.stream().filter(ratio -> ratio.value > 1).map(Ratio::name).distinct().toList();
    return new Answers(
        !agree
            ? "No. The engines fired differently."
            : times.isEmpty() ? "" : "The engines fired alike wherever that could be checked.",
        (range("time", times)
                + range(
                    "heap",
                    ratios(
                        m -> m.retainedBytes() == null ? Double.NaN : (double) m.retainedBytes())))
            .strip(),
        gains.isEmpty() ? "" : "The largest gains are at " + Format.few(gains, NAMED) + ".",
        "These are not your rules. corgi compare gives the same figures for those.");
  }

  /** Returns the findings that the table of runs does not show. */
  private List<String> remarks() {
    Set<String> shown = runs.stream().map(Run::sentence).collect(Collectors.toSet());
    return findings.stream().filter(finding -> !shown.contains(finding)).toList();
  }

  private Stream<Table> runsTable(Function<List<String>, String> rulesText) {
    return runs.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Table(
                "What fired, and the rules that CORGI searched or stored",
                List.of("Workload", "Outcome", "Engines", "Searched", "Stored"),
                runs.stream()
                    .map(
                        run ->
                            List.of(
                                run.workload,
                                run.outcome,
                                String.join(", ", run.engines),
                                rulesText.apply(run.rules(true)),
                                rulesText.apply(run.rules(false))))
                    .toList()));
  }

  @Override
  public String text() {
    Stream<Table> measured =
        sweeps.stream()
            .flatMap(
                sweep ->
                    Stream.of(
                        sweep.times(), sweep.bytes("retained heap", Measurement::retainedBytes)));
    return Stream.of(measured, runsTable(names -> Format.count(names.size())), quoted.stream())
            .flatMap(tables -> tables)
            .map(Table::text)
            .collect(Collectors.joining("\n"))
        + "\n"
        + runs.stream()
            .filter(run -> !run.rules(true).isEmpty())
            .map(
                run ->
                    "Searched in "
                        + run.workload
                        + ": "
                        + Format.few(run.rules(true), NAMED)
                        + ".\n")
            .distinct()
            .collect(Collectors.joining())
        + String.join("\n", remarks())
        + "\n";
  }

  @Override
  public String html() {
    Page page = new Page(title).answers(answers()).list(remarks());
    for (Sweep sweep : sweeps) {
      page.heading(sweep.title())
          .charts(sweep)
          .table(sweep.times())
          .table(sweep.bytes("retained heap", Measurement::retainedBytes));
      if (sweep.measurements().stream().anyMatch(m -> m.allocatedBytes() != null)) {
        page.table(sweep.bytes("allocation per run", Measurement::allocatedBytes));
      }
    }
    runsTable(names -> String.join(", ", names)).forEach(page::prose);
    if (!quoted.isEmpty()) {
      page.heading("Quoted, not measured here");
      quoted.forEach(page::table);
    }
    page.heading("Machine")
        .paragraph(machine.toString())
        .heading("Method")
        .list(method)
        .heading("Rules");
    rules.forEach(page::code);
    return page.html();
  }
}
