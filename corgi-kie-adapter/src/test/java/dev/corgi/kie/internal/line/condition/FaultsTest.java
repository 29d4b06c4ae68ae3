package dev.corgi.kie.internal.line.condition;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;

/** Exceptions from users' code reach the caller as on Phreak, and the session goes on. */
class FaultsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          CLASSIC | $a : A() $b : B(risky + $a.x >= 0)
          MODEL   | $a : A() $b : B(risky + $a.x >= 0)
          MODEL   | $b : B() $a : A(x + $b.risky >= 0)
          CLASSIC | $a : A() $b : B() C(x + $a.x + $b.risky >= 0)
          MODEL   | $a : A() $b : B() eval($a.getX() + $b.getRisky() >= 0)
          CLASSIC | $a : A() accumulate($f : B(id >= $a.id); $b : sum($f.getRisky()))
          MODEL   | $a : A() accumulate($f : B(id >= $a.id); $b : sum($f.getRisky()))
          CLASSIC | $a : A() $b : C() not B(risky + $a.x < 0)
          """)
  void conditionThatThrows(Compiler compiler, String conditions) {
    KieBase base = compiler.build(HEADER + rule("fragile", conditions));
    Fact.B risky = new Fact.B(7, 1);
    Consumer<KieSession> fill =
        session -> {
          fill(session, 2);
          session.insert(risky);
          session.insert(new Fact.C(0, 0));
        };
    List<String> healthy =
        run(
            base,
            Sessions.PHREAK,
            (session, log) -> {
              fill.accept(session);
              session.fireAllRules();
            });
    List<Throwable> thrown = new ArrayList<>();
    BiConsumer<KieSession, List<String>> failing =
        (session, log) -> {
          risky.failures = Integer.MAX_VALUE;
          fill.accept(session);
          thrown.add(catchThrowable(session::fireAllRules));
          risky.failures = 0;
        };
    run(base, Sessions.PHREAK, failing);
    List<String> fired =
        run(
            base,
            Sessions.CORGI,
            failing.andThen(
                (session, log) -> {
                  session.fireAllRules();
                  Sessions.assertPhreakIsEmpty(session);
                }));
    assertThat(thrown.get(1))
        .isExactlyInstanceOf(thrown.get(0).getClass())
        .hasStackTraceContaining("ArithmeticException: risky")
        .hasMessage(thrown.get(0).getMessage());
    assertThat(fired).containsExactlyInAnyOrderElementsOf(healthy);
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void constraintOfOneFactThatThrows(Compiler compiler) {
    List<String> log =
        sameUnverified(
            compiler.build(HEADER + rule("fragile", "$a : A() $b : B(risky + id >= 1)")),
            (session, lines) -> {
              Fact.B risky = new Fact.B(7, 1);
              risky.failures = 1;
              fill(session, 2);
              session.insert(risky);
              Throwable thrown = catchThrowable(session::fireAllRules);
              for (; thrown != null; thrown = thrown.getCause()) {
                lines.add(thrown.toString());
              }
              session.insert(new Fact.B(8, 1));
              session.insert(new Fact.B(9, 1));
              session.fireAllRules();
            });
    assertThat(log)
        .contains("java.lang.ArithmeticException: risky", "fragile A0B1", "fragile A1B9");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void consequenceThatThrows(Compiler compiler) {
    assertThat(
            same(
                compiler.build(
                    HEADER
                        + "rule fragile when $a : A() $b : B(x == $a.x) then log.add(\"\" + $a +"
                        + " $b); if (log.size() == 3) { throw new ArithmeticException(); } end"),
                FaultsTest::fireTwice))
        .hasSize(9)
        .doesNotHaveDuplicates()
        .anyMatch(line -> line.contains("ConsequenceException") && line.contains("fragile"));
  }

  @Test
  void listenerThatThrows() {
    assertThat(
            same(
                build(PAIR),
                (session, log) -> {
                  session.addEventListener(
                      new DefaultAgendaEventListener() {
                        @Override
                        public void afterMatchFired(AfterMatchFiredEvent event) {
                          if (log.size() == 3) {
                            throw new ArithmeticException();
                          }
                        }
                      });
                  fireTwice(session, log);
                }))
        .hasSize(9)
        .doesNotHaveDuplicates();
  }

  private static void fireTwice(KieSession session, List<String> log) {
    fill(session, 4);
    Throwable thrown = catchThrowable(session::fireAllRules);
    log.add(thrown.getClass() + " " + thrown);
    session.fireAllRules();
  }
}
