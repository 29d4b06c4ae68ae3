package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Small rule bases on which a lazy matcher easily goes wrong, against stock Drools' output. */
class CasesTest {
  static Stream<Arguments> cases() throws IOException {
    Map<List<String>, List<String>> steps = new LinkedHashMap<>();
    for (String line : read("expected.tsv").split("\n")) {
      String[] cells = line.split("\t", -1);
      steps.computeIfAbsent(List.of(cells[0], cells[1]), key -> new ArrayList<>()).add(cells[3]);
    }
    return steps.entrySet().stream()
        .map(
            e ->
                Arguments.of(
                    e.getKey().get(0),
                    Compiler.valueOf(e.getKey().get(1).toUpperCase(Locale.ROOT)),
                    e.getValue()));
  }

  @ParameterizedTest(name = "{0} {1}")
  @MethodSource("cases")
  void firesAsStockDrools(
      String name, Compiler compiler, List<String> expected, @TempDir Path folder)
      throws IOException {
    KieBase base = compiler.build(read(name + ".drl"));
    boolean mixed = name.equals("shared-prefix");
    for (Settings settings :
        List.of(Sessions.PHREAK, Sessions.CORGI, Sessions.VERIFIED, Recorded.shadow(folder))) {
      KieSession session = Corgi.newKieSession(base, settings.allowFallback(mixed));
      List<String> actual = new ArrayList<>();
      for (int step = 1; step <= expected.size(); step++) {
        List<String> out = new ArrayList<>();
        session.setGlobal("out", out);
        session.insert(step);
        try {
          session.fireAllRules();
        } catch (RuntimeException e) {
          out.add("throws " + e.getClass().getSimpleName());
        }
        actual.add(String.join("|", out));
      }
      assertThat(actual).isEqualTo(expected);
      if (settings != Sessions.PHREAK && !mixed && !Sessions.isShadowed(session)) {
        Sessions.assertPhreakIsEmpty(session);
      }
      session.dispose();
    }
    Recorded shadow = Recorded.in(folder);
    assertThat(shadow.alarms()).isEmpty();
    if (name.equals("constraint-throws")) {
      assertThat(shadow.stops()).singleElement().asString().contains("both matchers threw");
    } else {
      assertThat(shadow.stops()).isEmpty();
      assertThat(shadow.sum("compared")).isPositive();
    }
  }

  private static String read(String file) throws IOException {
    try (InputStream in = CasesTest.class.getResourceAsStream("/cases/" + file)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
