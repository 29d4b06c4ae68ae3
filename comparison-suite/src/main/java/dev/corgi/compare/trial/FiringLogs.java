package dev.corgi.compare.trial;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Compares two files that {@link Recorder} wrote. */
final class FiringLogs {
  private FiringLogs() {}

  /** Returns the first firing at which two logs differ, or null. */
  static Comparison.@Nullable Divergence firstDivergence(Path phreak, Path corgi)
      throws IOException {
    try (BufferedReader theirs = Files.newBufferedReader(phreak);
        BufferedReader ours = Files.newBufferedReader(corgi)) {
      for (long number = 1; ; number++) {
        String their = theirs.readLine();
        String our = ours.readLine();
        if (!Objects.equals(their, our)) {
          return new Comparison.Divergence(number, firing(their, phreak), firing(our, corgi));
        } else if (their == null) {
          return null;
        }
      }
    }
  }

  /** Tells whether two logs have the same lines, in any order. */
  static boolean haveSameFirings(Path phreak, Path corgi) throws IOException {
    try (Stream<String> theirs = Files.lines(phreak);
        Stream<String> ours = Files.lines(corgi)) {
      return Arrays.equals(
          theirs.mapToLong(FiringLogs::hash).sorted().toArray(),
          ours.mapToLong(FiringLogs::hash).sorted().toArray());
    }
  }

  static long hash(String line) {
    return org.apache.commons.codec.digest.MurmurHash3.hash128x64(
        line.getBytes(StandardCharsets.UTF_8))[0];
  }

  /** Reads a line of a log, and adds the values of its facts from outside. */
  static Comparison.@Nullable Firing firing(@Nullable String line, Path log) throws IOException {
    if (line == null) {
      return null;
    }
    List<String> parts = List.of(line.split("\t", -1));
    List<String> facts = new ArrayList<>();
    for (String fact : parts.subList(2, parts.size())) {
      try (Stream<String> inputs = Files.lines(Recorder.factsFile(log))) {
        facts.add(
            StringUtils.abbreviate(
                fact.matches("#\\d+")
                    ? fact
                        + " "
                        + inputs.skip(Long.parseLong(fact.substring(1)) - 1).findFirst().orElse("")
                    : fact,
                500));
      }
    }
    return new Comparison.Firing(parts.get(0), facts);
  }
}
