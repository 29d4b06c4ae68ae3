package dev.corgi.kie;

import dev.corgi.kie.internal.recording.Recording;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A recording, or the part of it for one rule. The suite's tests read it as JSON. */
public record Recorded(String text) {
  /** Returns the settings of shadow mode, with a folder to record in. */
  public static Settings shadow(Path folder) {
    return Sessions.CORGI.shadow().report(folder);
  }

  /** Has this JVM write its recording for a folder now, and reads it. */
  public static Recorded in(Path folder) {
    Recording.writeAll();
    try (Stream<Path> files = Files.list(folder)) {
      return new Recorded(Files.readString(files.findFirst().orElseThrow()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Recorded rule(String name) {
    return rules().stream()
        .filter(rule -> rule.text.contains("\"rule\":\"" + name + "\""))
        .findFirst()
        .orElseThrow();
  }

  private List<Recorded> rules() {
    return Arrays.stream(text.split("\\{\"packageName\"")).skip(1).map(Recorded::new).toList();
  }

  /** Adds up a field over the rules. */
  public long sum(String field) {
    return values(field, "\\d+").stream().mapToLong(Long::parseLong).sum();
  }

  /** Lists the differences, the reorderings and the exceptions that are recorded. */
  public List<String> alarms() {
    return values("(?:firstDifference|firstReordering|failures)", "\\{[^}]+}");
  }

  public List<String> stops() {
    return values("stops", "\\{[^}]+}");
  }

  private List<String> values(String field, String form) {
    return Pattern.compile("\"" + field + "\":(" + form + ")")
        .matcher(text)
        .results()
        .map(found -> found.group(1))
        .toList();
  }
}
