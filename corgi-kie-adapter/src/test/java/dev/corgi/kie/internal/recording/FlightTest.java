package dev.corgi.kie.internal.recording;

import static dev.corgi.kie.Twins.PAIR;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.fill;
import static dev.corgi.kie.Twins.rule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;

/** Events for JDK Flight Recorder. */
class FlightTest {
  private static final KieBase BASE =
      build(PAIR + "query q(int n) B(id == n) end\n" + rule("calling", "$a : A($b : id) ?q($b;)"));

  private static final String FALLBACK =
      "calling: it calls a query with ?, which does not follow changes";

  @TempDir Path folder;

  private List<String> eventsUnder(Settings settings) throws IOException {
    Path file = folder.resolve("events.jfr");
    try (Recording recording = new Recording()) {
      recording.enable("dev.corgi.Evaluation").withoutThreshold();
      recording.start();
      Twins.run(
          BASE,
          settings.allowFallback(true),
          (session, log) -> {
            fill(session, 2);
            session.fireAllRules();
          });
      recording.dump(file);
    }
    return RecordingFile.readAllEvents(file).stream()
        .filter(event -> event.getEventType().getName().startsWith("dev.corgi"))
        .map(FlightTest::describe)
        .toList();
  }

  private static String describe(RecordedEvent event) {
    return event.getString("rule")
        + ": "
        + event.getString(event.hasField("reason") ? "reason" : "matcher");
  }

  @Test
  void tellOfEvaluationsAndFallbacksInEachMode() throws IOException {
    assertThat(eventsUnder(Sessions.CORGI))
        .contains("pair: CORGI", "calling: Phreak", FALLBACK)
        .doesNotContain("pair: Phreak");
    assertThat(eventsUnder(Sessions.CORGI.auto()))
        .contains("pair: Phreak", FALLBACK)
        .doesNotContain("pair: CORGI");
    assertThat(eventsUnder(Sessions.CORGI.shadow()))
        .contains("pair: Phreak", "pair: CORGI (shadow)", FALLBACK);
  }
}
