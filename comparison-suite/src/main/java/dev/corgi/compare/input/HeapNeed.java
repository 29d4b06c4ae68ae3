package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Caps;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Refuses facts that would fill the heap, before minutes go into finding that out. */
public final class HeapNeed {
  /** A file is decoded whole, its text is kept, and its strings are copied into the facts. */
  private static final int PER_BYTE = 5;

  /**
   * A small object, its handle, and its tuples and rows took 650 bytes under five rules. They must
   * fit the old generation, which is two thirds of the heap, or the JVM only collects.
   */
  private static final int PER_FACT = 1000;

  private static final long DROOLS_MEGABYTES = 64;

  private HeapNeed() {}

  /**
   * Checks the arguments of {@code --facts} in one pass, and returns about how many facts they
   * hold.
   */
  public static long check(List<String> facts, Caps caps) {
    long bytes = 0;
    long count = 0;
    for (String argument : facts) {
      Path file = Path.of(FactSource.of(argument).file());
      // A pipe can be read only once.
      if (Files.isRegularFile(file)) {
        try (InputStream in = Files.newInputStream(file)) {
          TextFile.requireWithinLimit(file.toString(), Files.size(file));
          bytes += Files.size(file);
          count += countFacts(in);
        } catch (IOException e) {
          throw TextFile.unreadable(file, e);
        }
      }
    }
    long megabytes = (bytes * PER_BYTE + count * PER_FACT) >> 20;
    if (megabytes > caps.heapMegabytes()) {
      long needed = megabytes + DROOLS_MEGABYTES;
      throw new BadInput(
          String.format(
              Locale.ROOT,
              "%s: about %,d facts in %,d MB do not fit a heap of %,d MB. Give --heap %s or more.",
              String.join(", ", facts),
              count,
              bytes >> 20,
              caps.heapMegabytes(),
              needed > 1024 ? (needed + 1023) / 1024 + "g" : needed + "m"));
    }
    return count;
  }

  /** Counts the outermost objects of JSON, or else the lines of a table. */
  private static long countFacts(InputStream in) throws IOException {
    long objects = 0;
    long lines = 0;
    int depth = 0;
    int first = 0;
    byte[] buffer = new byte[1 << 16];
    for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
      for (int i = 0; i < read; i++) {
        byte next = buffer[i];
        first = first == 0 && next > ' ' ? next : first;
        if (next == '\n') {
          lines++;
        } else if (next == '{' && depth++ == 0) {
          objects++;
        } else if (next == '}' && depth > 0) {
          depth--;
        }
      }
    }
    return first == '{' || first == '[' ? objects : lines;
  }
}
