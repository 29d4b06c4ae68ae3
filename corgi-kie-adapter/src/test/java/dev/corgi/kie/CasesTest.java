package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Small rule bases on which a lazy matcher easily goes wrong, against stock Drools' output. */
class CasesTest {
  static Stream<Case> cases() throws IOException {
    return Case.allIn("cases");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void firesAsStockDrools(Case example, @TempDir Path folder) throws IOException {
    KieBase base = example.build();
    boolean mixed = example.name().equals("shared-prefix");
    for (Settings settings :
        List.of(Sessions.PHREAK, Sessions.CORGI, Sessions.VERIFIED, Recorded.shadow(folder))) {
      KieSession session = Corgi.newKieSession(base, settings.allowFallback(mixed));
      assertThat(example.outputOf(session)).isEqualTo(example.expected());
      if (settings != Sessions.PHREAK && !mixed && !Sessions.isShadowed(session)) {
        Sessions.assertPhreakIsEmpty(session);
      }
      session.dispose();
    }
    Recorded shadow = Recorded.in(folder);
    assertThat(shadow.alarms()).isEmpty();
    if (example.name().equals("constraint-throws")) {
      assertThat(shadow.stops()).singleElement().asString().contains("both matchers threw");
    } else {
      assertThat(shadow.stops()).isEmpty();
      assertThat(shadow.sum("compared")).isPositive();
    }
  }
}
