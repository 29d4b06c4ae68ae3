package dev.corgi.compare.recorded;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.report.Demands;
import dev.corgi.compare.report.Report;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads recordings one at a time, and adds them up. */
public final class Recordings {
  private static final String FORMAT = "corgi-recording";
  private static final int VERSION = 1;
  private static final long MAX_BYTES = 256L << 20;
  private static final Pattern OWN_NAME = Pattern.compile("corgi-[0-9a-f-]{36}\\.json");

  /** Deep enough for the target/corgi of a nested module. */
  private static final int DEEPEST_HINT = 5;

  private static final int MOST_HINTS = 10;

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  /** The file that one JVM writes. */
  record Recording(
      String id,
      long fromMillis,
      long toMillis,
      String drools,
      Map<String, Long> sessions,
      List<String> problems,
      List<Tally> rules) {}

  /** A file, and when its JVM wrote it. */
  private record Copy(Path file, long toMillis) {}

  private Recordings() {}

  /** Merges the recordings in some folders. A path may also name one recording. */
  public static Seen merge(List<Path> paths, Demands demands) {
    // Folders get copied while their JVMs run, so one recording may be here in several states.
    Map<String, Copy> latest = new HashMap<>();
    for (Path file : paths.stream().flatMap(path -> filesIn(path).stream()).toList()) {
      Recording recording = read(file);
      latest.merge(
          recording.id,
          new Copy(file, recording.toMillis),
          (one, other) -> other.toMillis > one.toMillis ? other : one);
    }
    Map<List<String>, Tally> rules = new HashMap<>();
    Map<String, Long> sessions = Map.of();
    Set<String> versions = new TreeSet<>();
    Set<String> problems = new TreeSet<>();
    LongSummaryStatistics times = new LongSummaryStatistics();
    for (Path file : latest.values().stream().map(Copy::file).sorted().toList()) {
      Recording recording = read(file);
      recording.rules.forEach(
          rule -> rules.merge(List.of(rule.packageName(), rule.rule()), rule, Tally::plus));
      sessions = Tally.sum(sessions, recording.sessions);
      versions.add(recording.drools);
      problems.addAll(recording.problems);
      times.accept(recording.fromMillis);
      times.accept(recording.toMillis);
    }
    List<RuleFinding> findings =
        rules.values().stream()
            .map(rule -> RuleFinding.of(rule, demands))
            .sorted(
                Comparator.comparing(RuleFinding::outcome)
                    .thenComparingLong(
                        finding -> -Math.max(finding.timeOnPhreak(), finding.timeOnCorgi()))
                    .thenComparing(finding -> finding.seen().packageName())
                    .thenComparing(finding -> finding.seen().rule()))
            .toList();
    return new Seen(
        Report.VERSION,
        "report",
        Seen.verdictOn(findings),
        paths.stream().map(Path::toString).toList(),
        latest.size(),
        sessions,
        times.getMin(),
        times.getMax(),
        List.copyOf(versions),
        List.copyOf(problems),
        findings,
        demands);
  }

  private static List<Path> filesIn(Path path) {
    if (Files.isRegularFile(path)) {
      return List.of(path);
    }
    List<Path> files = new ArrayList<>();
    if (Files.isDirectory(path)) {
      try (DirectoryStream<Path> found = Files.newDirectoryStream(path, "corgi-*.json")) {
        found.forEach(files::add);
      } catch (IOException e) {
        throw unreadable(path, e);
      }
    }
    if (files.isEmpty()) {
      List<String> below = foldersWithRecordings(path);
      if (!below.isEmpty()) {
        // They may be different trials, so they are not merged unasked.
        throw new BadInput(
            path
                + " holds no recording, but folders in it do. Name those to merge: "
                + String.join(" ", below.subList(0, Math.min(below.size(), MOST_HINTS)))
                + (below.size() > MOST_HINTS ? " ..." : ""));
      }
      throw new BadInput(
          path
              + (Files.isDirectory(path) ? " holds no recording." : ": no such folder.")
              + " Run the application with -Dcorgi.matcher=shadow -Dcorgi.report="
              + path
              + ", and corgi-kie-adapter on its class path. Maven runs tests in their module's"
              + " folder.");
    }
    return files;
  }

  private static List<String> foldersWithRecordings(Path root) {
    try (Stream<Path> files = Files.walk(root, DEEPEST_HINT)) {
      return files
          .filter(file -> OWN_NAME.matcher(String.valueOf(file.getFileName())).matches())
          .map(file -> String.valueOf(file.getParent()))
          .distinct()
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException noHint) {
      return List.of();
    }
  }

  private static Recording read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      if (Files.size(file) > MAX_BYTES) {
        throw damaged(file, "it is larger than " + (MAX_BYTES >> 20) + " MB");
      }
      JsonNode tree = JSON.readTree(in);
      if (tree.isMissingNode()) {
        throw damaged(file, "it is empty");
      } else if (!FORMAT.equals(tree.path("format").asText())) {
        throw damaged(file, "it lacks \"format\": \"" + FORMAT + "\"");
      } else if (tree.path("version").asInt() > VERSION) {
        throw new BadInput(
            "%s has version %d of the format, and this command reads %d. Use the corgi command of"
                    .formatted(file, tree.path("version").asInt(), VERSION)
                + " the release that wrote it.");
      } else if (tree.path("version").asInt() != VERSION) {
        throw damaged(file, "it has no valid version");
      }
      return JSON.treeToValue(tree, Recording.class);
    } catch (JsonProcessingException e) {
      throw damaged(file, flawOf(e));
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private static String flawOf(JsonProcessingException e) {
    if (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
      return mapping.getPath().stream()
              .map(
                  s -> s.getFieldName() == null ? "[" + s.getIndex() + "]" : "." + s.getFieldName())
              .collect(Collectors.joining())
              .substring(1)
          + " is missing or has a wrong value";
    }
    return "its JSON is broken"
        + (e.getLocation() == null
            ? ""
            : " at line "
                + e.getLocation().getLineNr()
                + ", column "
                + e.getLocation().getColumnNr());
  }

  private static BadInput damaged(Path file, String flaw) {
    return new BadInput(
        file + " is not a whole recording: " + flaw + ". Copy it again, or move it away.");
  }

  private static BadInput unreadable(Path path, IOException cause) {
    return new BadInput(path + " cannot be read (" + cause + ").");
  }
}
