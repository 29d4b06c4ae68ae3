package dev.corgi.compare;

import dev.corgi.compare.recorded.Recordings;
import dev.corgi.compare.recorded.Seen;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description = "Tells what your application's runs in shadow mode have shown, rule by rule.",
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

  @Mixin private OutputOptions output;

  @Override
  public Integer call() {
    output.check();
    Seen seen = Recordings.merge(folders);
    output.publish(seen, false);
    return switch (seen.verdict()) {
      case IDENTICAL, REORDERED -> 0;
      case DIFFERENT -> Main.DIFFERENT;
      case UNFINISHED -> Main.UNFINISHED;
    };
  }
}
