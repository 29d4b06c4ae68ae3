package dev.corgi.kie;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.internal.conf.IndexRightBetaMemoryOption;

/** Listed faults of stock Drools, in which CORGI does what the rule says. */
class StockIsWrongTest {
  @Test
  void blockerThatIsModifiedTwiceFreesTheMatch() {
    KieBase base =
        build(
            """
            declare Account key : int end
            declare Hold key : int note : int end
            rule open salience 9 when Integer(this == 1) then insert(new Account(0)); insert(new Hold(0, 0)); end
            rule move salience 9 when Integer(this == 2) $h : Hold() then
              modify($h) { setKey(1) } modify($h) { setNote(1) }
            end
            rule free when $a : Account() not Hold(key == $a.key) then log.add("free"); end
            """);
    assertOnlyCorgiLogs(base, StockIsWrongTest::twoSteps, "free");
  }

  @Test
  void rangeBesideADecimalKeyIsAsked() {
    KieBase base =
        build(
            """
            import java.math.BigDecimal;
            declare Invoice amount : BigDecimal day : int end
            declare Payment amount : BigDecimal day : int end
            rule bill salience 9 when Integer(this == 1) then
              insert(new Invoice(BigDecimal.TEN, 5)); insert(new Payment(BigDecimal.TEN, 1));
            end
            rule open when $i : Invoice() not Payment(amount == $i.amount, day >= $i.day) then log.add("open"); end
            rule paid when $i : Invoice() exists Payment(amount == $i.amount, day >= $i.day) then log.add("paid"); end
            """);
    assertOnlyCorgiLogs(base, StockIsWrongTest::twoSteps, "open");
  }

  @Test
  void equalityIsAskedWithoutAnIndexOfTheRightMemory() {
    assertOnlyCorgiLogs(
        build(PAIR, IndexRightBetaMemoryOption.NO),
        (session, log) -> {
          fill(session, 2);
          session.fireAllRules();
          log.sort(null);
        },
        "pair A0B0",
        "pair A1B1");
  }

  private static void twoSteps(KieSession session, List<String> log) {
    for (int step = 1; step <= 2; step++) {
      session.insert(step);
      session.fireAllRules();
    }
  }

  private static void assertOnlyCorgiLogs(
      KieBase base, BiConsumer<KieSession, List<String>> script, String... right) {
    assertThat(onCorgi(base, script)).containsExactly(right);
    if (!DroolsVersion.isBefore(10, 2)) {
      assertThat(run(base, Sessions.PHREAK, script)).isNotEqualTo(List.of(right));
    }
  }
}
