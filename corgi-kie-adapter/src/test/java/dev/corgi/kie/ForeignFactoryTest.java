package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.drools.core.reteoo.RuntimeComponentFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Another RuntimeComponentFactory on the class path keeps doing its work. */
class ForeignFactoryTest {
  /** Above the factories that come with Drools. */
  private static final int USUAL_PRIORITY = 10;

  @TempDir static Path withService;

  /** What happens when the other factory outranks every hook, as it does without CORGI. */
  private static List<String> stock;

  @BeforeAll
  static void runOnStockDrools() throws Exception {
    Files.writeString(
        Files.createDirectories(withService.resolve("META-INF/services"))
            .resolve(RuntimeComponentFactory.class.getName()),
        ForeignFactory.class.getName());
    stock = run(withService, Integer.MAX_VALUE, "phreak");
    assertThat(stock.get(1)).contains("session", "agenda", "entry points");
  }

  @ParameterizedTest
  @ValueSource(strings = {"phreak", "corgi"})
  void otherFactoryIsNotDisplaced(String matcher) throws Exception {
    assertThat(run(withService, USUAL_PRIORITY, matcher)).startsWith(stock.get(0), stock.get(1));
  }

  @Test
  void withoutItTheSameProgramRunsOnCorgi(@TempDir Path empty) throws Exception {
    assertThat(run(empty, USUAL_PRIORITY, "corgi"))
        .containsExactly(stock.get(0), "asked []", "matcher CORGI");
  }

  private static List<String> run(Path folder, int priority, String matcher)
      throws IOException, InterruptedException {
    return new OtherJvm()
            .first(folder)
            .property("foreign.priority", priority)
            .property("corgi.matcher", matcher)
            .run(ForeignFactory.class)
            .stream()
            .filter(line -> line.matches("(fired|asked|matcher) .*"))
            .toList();
  }
}
