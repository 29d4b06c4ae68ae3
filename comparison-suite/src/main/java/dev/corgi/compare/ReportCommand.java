package dev.corgi.compare;

import dev.corgi.compare.recorded.Recordings;
import dev.corgi.compare.recorded.Seen;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Tells what your application's runs have shown, rule by rule.",
    footer = {
      "%nExample:",
      "  mvn test -Dcorgi.matcher=shadow -Dcorgi.report=target/corgi",
      "  corgi report target/corgi"
    })
final class ReportCommand implements Callable<Integer> {
  @Parameters(
      arity = "1..*",
      paramLabel = "FOLDER",
      description = "A folder that corgi.report has named, or one recording from it.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = "--min-compared",
      paramLabel = "PERCENT",
      description =
          "Give no verdict unless this share of the rules on CORGI was compared on a match.")
  private int minCompared;

  @Mixin private GateOptions gate;
  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    output.check();
    Seen seen =
        Recordings.merge(folders, gate.demands(Main.within("--min-compared", minCompared, 0, 100)));
    output.publish(seen, false);
    return gate.conclude("report", seen.checks());
  }
}
