package dev.corgi.kie.internal.recording;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.slf4j.LoggerFactory;

/** The one file of a recording, which is replaced whole or not at all. Not thread-safe. */
final class RecordingFile {
  /** Each start of a JVM adds a file, so a folder that nobody empties must not grow for ever. */
  private static final long MOST_BYTES_IN_FOLDER = 1L << 30;

  private static final long BLOCK = 4096;

  private final String folder;
  private final String name;
  private boolean admitted;
  private boolean warned;

  RecordingFile(String folder, String name) {
    this.folder = folder;
    this.name = name;
  }

  /** Writes the file, or warns once that it cannot. The next call tries again. */
  void replace(String content) {
    try {
      Path parent = Path.of(folder);
      if (!Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      admitted = admitted || bytesIn(parent) < MOST_BYTES_IN_FOLDER;
      if (!admitted) {
        warn("it holds 1 GB of recordings already");
        return;
      }
      Path draft = parent.resolve("." + name + ".draft");
      try {
        Files.writeString(draft, content + "\n");
        Files.move(draft, parent.resolve(name), StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException | RuntimeException e) {
      warn(e.toString());
    }
  }

  private static long bytesIn(Path parent) throws IOException {
    long bytes = 0;
    try (DirectoryStream<Path> files = Files.newDirectoryStream(parent, "corgi-*.json")) {
      for (Path file : files) {
        bytes += Math.max(BLOCK, file.toFile().length());
      }
    }
    return bytes;
  }

  private void warn(String why) {
    if (!warned) {
      warned = true;
      LoggerFactory.getLogger("dev.corgi.kie")
          .warn(
              "Nothing is recorded in corgi.report ({}): {}. The rules run as usual.", folder, why);
    }
  }
}
