package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.input.HeapNeed;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The caps of each engine's JVM. */
final class CapOptions {
  private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,6})([mg])b?");
  private static final int LEAST_MEGABYTES = 32;

  /** A tenth of what one busy core was seen to load and match, under five rules. */
  private static final int FACTS_PER_SECOND = 10_000;

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      description = "The heap of each engine, such as 512m (default: ${DEFAULT-VALUE}).")
  private String heap = "2g";

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description =
          "The time that one run may take (default: ${DEFAULT-VALUE}, and more for large files of"
              + " facts).")
  private int timeout;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  CapOptions(int usualTimeout) {
    timeout = usualTimeout;
  }

  /**
   * Returns the caps for a run on some files of facts, or refuses files that the heap cannot hold.
   * Unless the user has set it, the time grows with the facts.
   */
  Caps capsFor(List<String> facts) {
    Caps given = caps();
    long count = HeapNeed.check(facts, given);
    return command.commandLine().getParseResult().hasMatchedOption("--timeout")
        ? given
        : new Caps(given.heapMegabytes(), given.seconds() + count / FACTS_PER_SECOND);
  }

  Caps caps() {
    Matcher size = SIZE.matcher(heap);
    long megabytes =
        size.matches()
            ? Long.parseLong(size.group(1)) << (size.group(2).equalsIgnoreCase("g") ? 10 : 0)
            : 0;
    if (megabytes < LEAST_MEGABYTES) {
      throw new BadInput(
          "--heap is \""
              + heap
              + "\". Use a size of "
              + LEAST_MEGABYTES
              + "m or more, such as 512m or 4g.");
    }
    return new Caps(megabytes, Main.within("--timeout", timeout, 1, 1_000_000));
  }
}
