package dev.corgi.compare.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.stream.Stream;

/** Where figures were measured. */
public record Machine(
    String date, String processor, int cores, String system, String java, String drools) {
  public static Machine current() {
    return withDrools(org.drools.base.util.Drools.getFullVersion());
  }

  public static Machine withDrools(String version) {
    return new Machine(
        LocalDate.now(ZoneId.systemDefault()).toString(),
        processorName(),
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name") + " " + System.getProperty("os.arch"),
        System.getProperty("java.vm.name") + " " + System.getProperty("java.version"),
        version);
  }

  private static String processorName() {
    try (Stream<String> lines = Files.lines(Path.of("/proc/cpuinfo"))) {
      return lines
          .filter(line -> line.startsWith("model name"))
          .map(line -> line.substring(line.indexOf(':') + 1).trim())
          .findFirst()
          .orElse("unknown processor");
    } catch (IOException notLinux) {
      return System.getenv().getOrDefault("PROCESSOR_IDENTIFIER", "unknown processor");
    }
  }

  @Override
  public String toString() {
    return "%s, %d cores, %s, %s, Drools %s, on %s."
        .formatted(processor, cores, system, java, drools, date);
  }
}
