package dev.corgi.compare.trial;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The facts and globals that a run leaves, in a file with a sorted line for each: its name, and
 * then each part as {@code path=value}, between tabs.
 */
final class FinalState {
  private static final int LONGEST_VALUE = 200;

  private FinalState() {}

  static Path fileOf(Path log) {
    return log.resolveSibling(log.getFileName() + ".final");
  }

  /** Returns a line. The numbers of input facts are padded, so that they sort as numbers. */
  static String line(String name, List<String> parts) {
    String key = name.replaceFirst("^#", "#" + " ".repeat(Math.max(0, 12 - name.indexOf(' '))));
    return Stream.concat(Stream.of(key), parts.stream())
        .map(text -> text.replaceAll("[\\t\\n\\r]", " "))
        .collect(Collectors.joining("\t"));
  }

  /** Returns the first fact or global that two runs leave otherwise, or null. */
  static Comparison.@Nullable FinalDifference firstDifference(Path theirLog, Path ourLog)
      throws IOException {
    try (BufferedReader theirs = Files.newBufferedReader(fileOf(theirLog));
        BufferedReader ours = Files.newBufferedReader(fileOf(ourLog))) {
      while (true) {
        String their = theirs.readLine();
        String our = ours.readLine();
        if (!Objects.equals(their, our)) {
          return difference(their, our);
        } else if (their == null) {
          return null;
        }
      }
    }
  }

  private static Comparison.FinalDifference difference(
      @Nullable String their, @Nullable String our) {
    String theirKey = their == null ? null : StringUtils.substringBefore(their, '\t');
    String ourKey = our == null ? null : StringUtils.substringBefore(our, '\t');
    int order = Comparator.nullsLast(Comparator.<String>naturalOrder()).compare(theirKey, ourKey);
    String name = shown(requireNonNull(order <= 0 ? theirKey : ourKey).replaceFirst("^# *", "#"));
    if (order != 0) {
      return new Comparison.FinalDifference(
          name, null, order < 0 ? "present" : "absent", order < 0 ? "absent" : "present");
    }
    Map<String, String> theirs = parts(requireNonNull(their));
    Map<String, String> ours = parts(requireNonNull(our));
    String path =
        Stream.concat(theirs.keySet().stream(), ours.keySet().stream())
            .filter(key -> !Objects.equals(theirs.get(key), ours.get(key)))
            .findFirst()
            .orElseThrow();
    String one = theirs.getOrDefault(path, "absent");
    String other = ours.getOrDefault(path, "absent");
    // Of two long values, the part that matters is where they begin to differ.
    int from = Math.max(0, StringUtils.indexOfDifference(one, other) - LONGEST_VALUE / 4);
    return new Comparison.FinalDifference(
        name,
        path,
        StringUtils.abbreviate(one, from, LONGEST_VALUE),
        StringUtils.abbreviate(other, from, LONGEST_VALUE));
  }

  private static Map<String, String> parts(String line) {
    Map<String, String> parts = new LinkedHashMap<>();
    Arrays.stream(line.split("\t", -1))
        .skip(1)
        .forEach(
            part ->
                parts.merge(
                    StringUtils.substringBefore(part, '='),
                    StringUtils.substringAfter(part, '='),
                    (one, other) -> one + ", " + other));
    return parts;
  }

  private static String shown(String text) {
    return StringUtils.abbreviate(text, LONGEST_VALUE);
  }
}
