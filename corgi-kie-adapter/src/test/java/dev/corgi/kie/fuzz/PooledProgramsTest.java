package dev.corgi.kie.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;

/** One pooled session takes parts of a random script in turn, and is given back in any state. */
class PooledProgramsTest {
  private static final int REQUESTS = 5;
  private static final List<Settings> SETTINGS =
      List.of(
          Sessions.CORGI,
          Sessions.corgiWith(
              Map.of("corgi.lookahead", "2000000000", "corgi.internal.tuning", "large")),
          Sessions.corgiWith(Map.of("corgi.lookahead", "20")));

  @ParameterizedTest(name = "{0} facts")
  @CsvSource({"12, 30", "120, 10"})
  void eachRequestFiresAsInAPoolOnPhreak(int facts, int programs) {
    int from = Integer.getInteger("fuzz.from", 700);
    int count = Integer.getInteger("fuzz.programs", programs);
    int compared = 0;
    for (int seed = from; seed < from + count; seed++) {
      Program program = Generator.program(seed, Recipe.fromSystemProperties(facts, seed % 2 == 0));
      KieBase base;
      try {
        base = program.build();
      } catch (RuntimeException doesNotCompile) {
        continue;
      }
      List<Program> requests = requests(program, new Random(seed));
      List<List<String>> expected = expected(requests, base);
      for (Settings settings : expected.isEmpty() ? List.<Settings>of() : SETTINGS) {
        List<List<String>> actual = inPool(requests, base, settings);
        for (int request = 0; request < REQUESTS; request++) {
          List<String> log = actual.get(request);
          int line = Arrays.mismatch(log.toArray(), expected.get(request).toArray());
          assertThat(line)
              .as(
                  "seed %d, request %d: %s, not %s%n%s",
                  seed, request, from(log, line), from(expected.get(request), line), program.drl())
              .isNegative();
        }
      }
      compared += expected.isEmpty() ? 0 : 1;
    }
    assertThat(compared).as("programs compared").isGreaterThan(count / 4);
  }

  private static List<Program> requests(Program program, Random random) {
    List<Program> requests = new ArrayList<>();
    int steps = program.script().size();
    for (int i = 0; i < REQUESTS; i++) {
      requests.add(
          program.with(
              program.rules(),
              program
                  .script()
                  .subList(random.nextInt(1 + steps / 4), steps - random.nextInt(1 + steps / 2))));
    }
    return requests;
  }

  /** Returns Phreak's logs, or none for a program that {@link DifferentialTest} has to judge. */
  private static List<List<String>> expected(List<Program> requests, KieBase base) {
    if (requests.get(0).sequential() || Variant.needsAnyOrder(base)) {
      return List.of();
    }
    String drl = requests.get(0).drl();
    if (drl.contains("activation-group") && drl.contains(" from ")) {
      // Drools' reset leaves the group a recency, which it compares with the ids of later handles.
      return List.of();
    }
    try {
      for (Program request : requests) {
        if (!Execution.onPhreak(request, base, Execution.WHOLE, Variant.Extra.NONE)
            .tracker
            .log
            .equals(
                new Execution(request, base, Sessions.CORGI, Execution.WHOLE, Variant.Extra.NONE)
                    .tracker
                    .log)) {
          return List.of();
        }
      }
      return Watchdog.run(5, () -> inPool(requests, base, Sessions.PHREAK));
    } catch (RuntimeException stockFails) {
      return List.of();
    }
  }

  private static List<List<String>> inPool(
      List<Program> requests, KieBase base, Settings settings) {
    KieSessionsPool pool = base.newKieSessionsPool(1);
    try {
      return requests.stream()
          .map(
              request ->
                  new Execution(
                          request,
                          Corgi.<KieSession>with(settings, pool::newKieSession),
                          settings,
                          Execution.WHOLE,
                          Variant.Extra.NONE)
                      .tracker
                      .log)
          .toList();
    } finally {
      pool.shutdown();
    }
  }

  private static List<String> from(List<String> log, int line) {
    return log.stream().skip(Math.max(0, line - 1)).limit(4).toList();
  }
}
