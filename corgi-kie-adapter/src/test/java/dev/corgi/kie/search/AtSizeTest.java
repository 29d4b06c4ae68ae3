package dev.corgi.kie.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Case;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Rule bases that are large enough to be searched give stock's output, whatever the settings. */
class AtSizeTest {
  private static final Set<String> QUICK =
      Set.of("shadowed-variable CLASSIC", "cast-in-comparison MODEL", "shared-total-order CLASSIC");

  /** CORGI cannot promise the order of these, and so leaves a rule of each to Phreak. */
  private static final Set<String> ON_PHREAK = Set.of("query-call-small", "shared-total-order");

  static Stream<Case> quick() throws IOException {
    return Case.allIn("at-size").filter(one -> QUICK.contains(one.toString()));
  }

  static Stream<Case> others() throws IOException {
    return Case.allIn("at-size").filter(one -> !QUICK.contains(one.toString()));
  }

  private static Map<String, Settings> settings() {
    Map<String, Settings> all = new LinkedHashMap<>();
    all.put("the defaults", Sessions.CORGI);
    all.put("no budget", Sessions.CORGI.budget(0));
    all.put("look-ahead 1", Sessions.CORGI.lookahead(1));
    all.put("look-ahead 100, 64 KB", Sessions.CORGI.lookahead(100).budget(1 << 16));
    all.put("every row stored", Sessions.CORGI.lookahead(Integer.MAX_VALUE));
    all.put("large tuning", Sessions.corgiWith(Map.of("corgi.internal.tuning", "large")));
    return all;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("quick")
  void firesAsStockDrools(Case example) throws IOException {
    KieBase base = example.build();
    boolean fallsBack = ON_PHREAK.contains(example.name());
    assertThat(Corgi.rules(base).stream().anyMatch(one -> one.reason().contains("corgi.order=any")))
        .as("whether a rule stays on Phreak for its order")
        .isEqualTo(fallsBack);
    settings()
        .forEach(
            (name, settings) -> {
              KieSession session = Corgi.newKieSession(base, settings.allowFallback(fallsBack));
              assertThat(example.outputOf(session)).as(name).isEqualTo(example.expected());
              if (!fallsBack) {
                Sessions.assertPhreakIsEmpty(session);
              }
              session.dispose();
            });
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0}")
  @MethodSource("others")
  void largerCasesFireAsStockDrools(Case example) throws IOException {
    firesAsStockDrools(example);
  }
}
