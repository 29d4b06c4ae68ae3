package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Caps;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The caps of each engine's JVM. */
final class CapOptions {
  private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,6})([mg])b?");
  private static final int LEAST_MEGABYTES = 32;

  @Option(
      names = "--heap",
      paramLabel = "SIZE",
      description = "The heap of each engine, such as 512m (default: ${DEFAULT-VALUE}).")
  private String heap = "2g";

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "The time that one run may take (default: ${DEFAULT-VALUE}).")
  private int timeout;

  CapOptions(int usualTimeout) {
    timeout = usualTimeout;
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
