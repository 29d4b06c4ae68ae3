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
  public static void requireWritable(Path folder) {
    Path existing = folder.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInput(
          "--out: " + existing + " is not a folder that can be written to. Name another.");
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
