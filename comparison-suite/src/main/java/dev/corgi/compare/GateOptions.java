package dev.corgi.compare;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.report.Check;
import dev.corgi.compare.report.Demands;
import dev.corgi.compare.report.ReportFiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a CI build demands of {@code compare} and {@code report}. */
final class GateOptions {
  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also write JUnit XML, with a test case per rule.")
  private @Nullable Path junit;

  @Option(
      names = "--max-partial-matches",
      paramLabel = "N",
      description = "Fail each rule that holds more than N partial matches in a KieSession.")
  private @Nullable Long maxPartialMatches;

  @Option(
      names = "--order",
      paramLabel = "NAME",
      description =
          "corgi.order: phreak (the default), or any to let another order of firings pass.")
  private @Nullable String order = System.getProperty("corgi.order", System.getenv("CORGI_ORDER"));

  /** Checks the flags. The JVMs that are started afterwards get the order as a system property. */
  Demands demands(int minComparedPercent) {
    String word = order == null ? "phreak" : order.trim().toLowerCase(Locale.ROOT);
    if (!word.equals("phreak") && !word.equals("any")) {
      throw new BadInput("--order (or corgi.order) is \"" + order + "\". Use phreak or any.");
    } else if (maxPartialMatches != null && maxPartialMatches < 0) {
      throw new BadInput("--max-partial-matches is " + maxPartialMatches + ". Use 0 or more.");
    } else if (junit != null && Files.isDirectory(junit)) {
      throw new BadInput("--junit: " + junit + " is a folder. Name a file.");
    } else if (junit != null) {
      ReportFiles.requireWritable("--junit", requireNonNull(junit.toAbsolutePath().getParent()));
    }
    if (order != null) {
      System.setProperty("corgi.order", word);
    }
    return new Demands(word.equals("any"), maxPartialMatches, minComparedPercent);
  }

  /** Writes the checks if that was asked for, and returns the exit code. */
  int conclude(String command, List<Check> checks) {
    if (junit != null) {
      ReportFiles.writeJunit(junit, "corgi " + command, checks);
    }
    return Check.exitCode(checks);
  }
}
