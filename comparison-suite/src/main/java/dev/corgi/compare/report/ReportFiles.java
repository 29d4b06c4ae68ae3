package dev.corgi.compare.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** Writes reports so that an earlier one is replaced whole or not at all. */
public final class ReportFiles {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ReportFiles() {}

  public static String json(Object value) {
    try {
      return JSON.writerWithDefaultPrettyPrinter().writeValueAsString(value) + "\n";
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Refuses, before any work is done, a folder to which no report could be written. */
  public static void requireWritable(String flag, Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInput(
          flag + ": " + existing + " is not a folder that can be written to. Name another.");
    }
  }

  /** Writes the JSON and the page, and returns the path of the page. */
  public static Path write(Report report, Path folder) {
    String json = json(report);
    String html = report.html();
    try {
      Files.createDirectories(folder);
      replace(folder.resolve(report.command() + ".json"), json);
      return replace(folder.resolve(report.command() + ".html"), html);
    } catch (IOException e) {
      throw new BadInput(
          "Cannot write the report to "
              + folder
              + " ("
              + e.getMessage()
              + "). Name another folder with --out.");
    }
  }

  /** Writes the checks of a gate for a CI server. */
  public static void writeJunit(Path file, String suite, List<Check> checks) {
    try {
      Files.createDirectories(file.toAbsolutePath().getParent());
      replace(file, JunitXml.of(suite, checks));
    } catch (IOException e) {
      throw new BadInput(
          "--junit: cannot write " + file + " (" + e.getMessage() + "). Name another file.");
    }
  }

  private static Path replace(Path file, String content) throws IOException {
    Path draft =
        file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
    try {
      Files.write(draft, content.getBytes(StandardCharsets.UTF_8));
      return Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
