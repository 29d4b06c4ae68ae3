package dev.corgi.compare;

import dev.corgi.compare.fork.Status;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Report;
import dev.corgi.compare.report.ReportFiles;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Where a report goes. */
final class OutputOptions {
  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      description = "Where the HTML and JSON reports go (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("corgi-results");

  @Option(names = "--json", description = "Print JSON in place of text.")
  private boolean json;

  void check() {
    ReportFiles.requireWritable("--out", folder);
  }

  /** Publishes the results of a benchmark, and returns the exit code. */
  int publish(dev.corgi.compare.report.Results results) {
    boolean failed =
        results.sweeps().stream()
            .flatMap(sweep -> sweep.measurements().stream())
            .anyMatch(m -> m.status() == Status.FAILED);
    publish(results, failed || !results.agree());
    return !results.agree() ? Main.DIFFERENT : failed ? Main.UNFINISHED : 0;
  }

  /**
   * Prints a report and writes its files.
   *
   * @param failed whether the run has no result, so that it must not replace one that has
   */
  void publish(Report report, boolean failed) {
    if (json) {
      System.out.writeBytes(ReportFiles.json(report).getBytes(StandardCharsets.UTF_8));
    } else {
      System.out.print(Format.printable(report.text()));
    }
    System.out.flush();
    boolean earlier = Files.exists(folder.resolve(report.command() + ".html"));
    System.err.println(
        "Report: "
            + ReportFiles.write(report, failed && earlier ? folder.resolve("unfinished") : folder));
  }
}
