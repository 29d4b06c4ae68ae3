package dev.corgi.kie.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Recorded;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;

/**
 * Random programs in shadow mode. Each must give the trace of stock Drools, and raise an alarm just
 * if CORGI alone gives another trace.
 */
class ShadowedProgramsTest {
  @TempDir Path folder;

  @Test
  void fewPrograms() {
    run(12, false, 0, 40);
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0} facts, unannounced changes {1}")
  @CsvSource({"12, false, 40, 400", "120, false, 600, 80", "12, true, 800, 120"})
  void manyPrograms(int facts, boolean setters, int from, int programs) {
    run(facts, setters, from + Integer.getInteger("fuzz.from", 0), programs);
  }

  private void run(int facts, boolean setters, int from, int programs) {
    Map<Integer, String> wrong = new TreeMap<>();
    long compared = 0;
    long uncompared = 0;
    for (int seed = from; seed < from + programs; seed++) {
      Program program = Generator.program(seed, Recipe.fromSystemProperties(facts, setters));
      KieBase base;
      Tracker stock;
      try {
        base = program.build();
        stock = trace(program, base, Sessions.PHREAK, 2);
      } catch (RuntimeException rejectedByStockDrools) {
        continue;
      }
      Path own = folder.resolve("seed-" + seed);
      Tracker shadowed =
          trace(program, base, stored().allowFallback(true).shadow().report(own), 20);
      assertThat(shadowed.log).as("the trace of seed %d", seed).isEqualTo(stock.log);
      assertThat(shadowed.notes).as("the results of seed %d", seed).isEqualTo(stock.notes);

      if (Variant.needsAnyOrder(base)) {
        // Some of its rules stay on Phreak, and are not compared.
        continue;
      }
      Recorded recorded = Recorded.in(own);
      compared += recorded.sum("compared");
      // After an alarm a rule is rightly compared no more.
      uncompared += recorded.alarms().isEmpty() ? recorded.sum("uncompared") : 0;
      boolean agrees = trace(program, base, stored(), 20).log.equals(stock.log);
      if (!recorded.stops().isEmpty()) {
        wrong.put(seed, "stops: " + recorded.stops());
      } else if (agrees != recorded.alarms().isEmpty()
          && !(agrees && differsUnfired(program, base))) {
        wrong.put(seed, agrees ? "false alarm: " + recorded.alarms() : "misses a difference");
      }
    }
    System.out.printf("%d evaluations compared, %d not%n", compared, uncompared);
    assertThat(wrong).as("seeds").isEmpty();
    assertThat(compared).as("evaluations compared").isGreaterThan(10 * uncompared + programs);
  }

  /** Shadow mode also compares the matches that never fire, as those of a rule that has expired. */
  private static boolean differsUnfired(Program program, KieBase base) {
    return Verdict.of(program, base).outcome() == Verdict.Outcome.STOCK_FAULT;
  }

  private static Settings stored() {
    return Sessions.CORGI.lookahead(Integer.MAX_VALUE);
  }

  private static Tracker trace(Program program, KieBase base, Settings settings, int seconds) {
    return Watchdog.run(
        seconds,
        () ->
            new Execution(program, base, settings, Integer.MAX_VALUE, Variant.Extra.NONE).tracker);
  }
}
