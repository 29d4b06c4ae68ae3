package dev.corgi.compare.report;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The report of a benchmark.
 *
 * @param agree whether the engines fired alike wherever that could be checked
 * @param quoted figures that were not measured here
 * @param rules the DRL of the workloads, by name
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
    Map<String, String> rules)
    implements Report {

  @Override
  public String text() {
    Stream<Table> measured =
        sweeps.stream()
            .flatMap(
                sweep ->
                    Stream.of(
                        sweep.times(), sweep.bytes("retained heap", Measurement::retainedBytes)));
    return Stream.concat(measured, quoted.stream())
            .map(Table::text)
            .collect(Collectors.joining("\n"))
        + "\n"
        + String.join("\n", findings)
        + "\n";
  }

  @Override
  public String html() {
    Page page = new Page(title).list(findings);
    for (Sweep sweep : sweeps) {
      page.heading(sweep.title())
          .charts(sweep)
          .table(sweep.times())
          .table(sweep.bytes("retained heap", Measurement::retainedBytes));
      if (sweep.measurements().stream().anyMatch(m -> m.allocatedBytes() != null)) {
        page.table(sweep.bytes("allocation per run", Measurement::allocatedBytes));
      }
    }
    quoted.forEach(table -> page.heading("Quoted, not measured here").table(table));
    page.heading("Machine")
        .paragraph(machine.toString())
        .heading("Method")
        .list(method)
        .heading("Rules");
    rules.forEach(page::code);
    return page.html();
  }
}
