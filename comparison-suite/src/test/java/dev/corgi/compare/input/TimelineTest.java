package dev.corgi.compare.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.runtime.KieSession;

class TimelineTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"CLASSIC, stream", "MODEL, stream", "CLASSIC,", "MODEL,", "CLASSIC, cloud"})
  void eventsFromAFileMoveTheClock(Compiler compiler, String mode) throws IOException {
    Given given =
        new Given(folder)
            .facts(
                "{'@type':'Pay','at':1735776060000} {'@type':'Pay','at':1735689600000}"
                    + " {'@type':'Pay','at':1735776000000}")
            .file(
                "p/a.drl",
                """
                package p
                global java.util.List log
                declare Pay @role(event) @timestamp(at) at : long end
                rule burst when accumulate(Pay() over window:time(1h); $n : count(); $n >= 2)
                then log.add($n + " at " + drools.getKieRuntime().getSessionClock().getCurrentTime()); end
                """);
    given.compiler = compiler;
    given.globals.add("log");
    if (mode != null) {
      given.file(
          "META-INF/kmodule.xml",
          "<kmodule xmlns='http://www.drools.org/xsd/kmodule'><kbase name='k' eventProcessingMode='"
              + mode
              + "'/></kmodule>");
    }
    if ("cloud".equals(mode)) {
      assertThatThrownBy(() -> Loaded.of(given.inputs())).hasMessageContaining("need stream mode");
      return;
    }
    Loaded loaded = Loaded.of(given.inputs());
    KieSession session = loaded.newSession();
    loaded.newScript().accept(session);
    assertThat(session.getGlobal("log")).isEqualTo(List.of("2 at 1735776060000"));
    session.dispose();
  }

  @Test
  void eventsInCloudModeGetANote() throws IOException {
    Given given =
        new Given(folder)
            .facts("{'@type':'Pay','at':1735776060000}")
            .file(
                "a.drl",
                """
                declare Pay @role(event) @timestamp(at) at : long end
                rule last when $p : Pay() not Pay(this after[1s,10m] $p) then end
                """);
    assertThat(Loaded.of(given.inputs()).notes())
        .anyMatch(note -> note.contains("cloud mode, so all events (Pay)"));
  }
}
