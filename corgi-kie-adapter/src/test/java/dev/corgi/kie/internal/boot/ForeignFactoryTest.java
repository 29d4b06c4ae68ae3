package dev.corgi.kie.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.OtherJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.drools.core.reteoo.RuntimeComponentFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Drools chooses another RuntimeComponentFactory as it would without CORGI. */
class ForeignFactoryTest {
  private static final String REASON =
      ForeignFactory.class.getName() + " makes the KieSessions here";

  @TempDir static Path withService;

  @BeforeAll
  static void declareTheService() throws IOException {
    Files.writeString(
        Files.createDirectories(withService.resolve("META-INF/services"))
            .resolve(RuntimeComponentFactory.class.getName()),
        ForeignFactory.class.getName());
  }

  /** Since 10, Drools also finds a factory that only the thread's context loader has. */
  private static OtherJvm jvm() {
    return DroolsVersion.isBefore(10, 0) ? new OtherJvm().first(withService) : new OtherJvm();
  }

  @Test
  void factoryIsNotDisplaced() throws Exception {
    assertThat(
            jvm()
                .property("logback.configurationFile", "warnings-logback.xml")
                .run(ForeignFactory.class, withService.toString()))
        .contains("fired [A0B0, A1B1]", "factory ForeignFactory", "PHREAK: " + REASON)
        .filteredOn(line -> line.endsWith(REASON + ". All rules stay on Phreak."))
        .hasSize(1);
  }

  @Test
  void fallbackThatIsForbiddenRefusesTheKieSession() throws Exception {
    assertThat(
            jvm()
                .property("corgi.fallback", "fail")
                .run(ForeignFactory.class, withService.toString()))
        .contains("refused: " + REASON + ". Change that, or set corgi.fallback=allow.");
  }

  @Test
  void withoutItTheSameProgramRunsOnCorgi(@TempDir Path empty) throws Exception {
    assertThat(new OtherJvm().run(ForeignFactory.class, empty.toString()))
        .contains(
            "fired [A0B0, A1B1]", "factory RuntimeHook", "CORGI: all its conditions are supported");
  }
}
