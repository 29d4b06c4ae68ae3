package dev.corgi.kie.internal.line.agenda;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Interrupter;
import dev.corgi.kie.Sessions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
public class HaltTest {
  private static final int HALT_POINTS = 40;

  /**
   * A ring of seven facts whose x must alternate between two values: no pruning sees through that.
   */
  private static final String CYCLE =
      "$a : A() and $b : A(x != $a.x) and $c : A(x != $b.x) and $d : A(x != $c.x) and $e : A(x !="
          + " $d.x) and $f : A(x != $e.x) and A(x != $f.x, x != $a.x)";

  private static final String SLOW = "import dev.corgi.kie.internal.line.agenda.HaltTest.Slow;\n";
  private static final String GROUP = "($p : B(x == $a.x) and C(id == $p.id))";

  @Test
  void endsAHopelessSearch() throws InterruptedException {
    KieBase base = build("rule r when C() " + CYCLE + " then end");
    for (boolean untilHalt : new boolean[] {true, false}) {
      KieSession session = Corgi.newKieSession(base, Sessions.CORGI);
      FactHandle control = session.insert(new Fact.C(0, 0));
      fill(session, 500);
      haltInSearch(session, untilHalt ? session::fireUntilHalt : session::fireAllRules);
      session.delete(control);
      assertThat(session.fireAllRules()).isZero();
      Sessions.assertPhreakIsEmpty(session);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "accumulate(" + CYCLE + "; $n : count(1))",
        "$a : A() B(Slow.nap(x + $a.x))",
        "$a : A() not B(Slow.nap(x + $a.x))"
      })
  void endsALongEvaluationWhoseFactsCanThenBeDeleted(String conditions)
      throws InterruptedException {
    KieBase base =
        build(
            SLOW
                + "rule r when %s then end\n".formatted(conditions)
                + rule("other", "$a : C() $b : C(id == $a.id)"));
    KieSession session = Corgi.newKieSession(base, Sessions.CORGI);
    List<String> log = new ArrayList<>();
    session.setGlobal("log", log);
    IntStream.range(0, 5000).forEach(id -> session.insert(new Fact.A(id, id % 2)));
    IntStream.range(0, 20).forEach(id -> session.insert(new Fact.B(id, 0)));
    haltInSearch(session, session::fireAllRules);
    List.copyOf(session.<FactHandle>getFactHandles()).forEach(session::delete);
    session.insert(new Fact.C(0, 0));
    session.fireAllRules();
    assertThat(log).containsExactly("other C0C0");
  }

  /** A condition that takes a millisecond to fail. */
  public static final class Slow {
    private Slow() {}

    public static boolean nap(int value) throws InterruptedException {
      Thread.sleep(1);
      return value < 0;
    }
  }

  private static void haltInSearch(KieSession session, Runnable firing)
      throws InterruptedException {
    Thread engine = new Thread(firing);
    engine.setDaemon(true);
    engine.start();
    while (engine.isAlive()
        && Arrays.stream(engine.getStackTrace())
            .noneMatch(
                frame -> frame.getClassName().matches(".*\\.(MatchIterator|JoinConditions)"))) {
      Thread.onSpinWait();
    }
    assertThat(engine.isAlive()).isTrue();
    session.halt();
    engine.join(30_000);
    assertThat(engine.isAlive()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$a : A() $b : B(id == $a.id, x != $a.x)",
        "$a : A(id >= 7000, id <= 8000) $b : B(id == $a.id, Slow.nap($a.x - x))"
      })
  void fireUntilHaltStillEmptiesTheAgenda(String conditions) {
    KieBase base =
        build(
            SLOW
                + "rule stop salience 1 when C() then drools.halt(); end\n"
                + rule("r", conditions));
    List<String> expected = run(base, Sessions.PHREAK, HaltTest::haltFirst);
    // Drools 8 and 9 stop at once.
    assertThat(run(base, Sessions.CORGI, HaltTest::haltFirst))
        .hasSize(DroolsVersion.isBefore(10, 0) ? 0 : 1)
        .isEqualTo(expected);
  }

  private static void haltFirst(KieSession session, List<String> log) {
    session.insert(new Fact.B(8000, 1));
    fill(session, 16_000);
    session.insert(new Fact.C(0, 0));
    session.fireUntilHalt();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "salience 9",
        "salience(9 + $a.getId())",
        "agenda-group \"g\" auto-focus",
        "activation-group \"g\"",
        "salience -9 activation-group \"g\""
      })
  void noOtherRuleTakesTheTurnOfAnUnfinishedOne(String attributes) {
    sameWhereverItHalts(
        """
        rule r %s when $c : C(x == 7) $a : A() not %s then log.add("r" + $a); delete($c); end
        rule s salience -1 activation-group "g" when $c : C(x == 7) then log.add("s"); end
        """
            .formatted(attributes, GROUP),
        (session, log) -> {
          fill(session, 4);
          session.insert(new Fact.C(1, 7));
        });
  }

  @Test
  void pendingMatchWaitsForTheEvaluationThatMayCancelIt() {
    // Dynamic salience makes all matches pending, and the first firing blocks the others.
    sameWhereverItHalts(
        "rule r salience($a.getId()) when $a : A() not %s then log.add(\"r\"); insert(new C(0, 0)); end"
            .formatted(GROUP),
        (session, log) -> {
          IntStream.range(0, 3).forEach(id -> session.insert(new Fact.A(id, 0)));
          session.insert(new Fact.B(0, 0));
        });
  }

  @Test
  void haltDoesNotEndTheNextFiring() {
    // The match that the look-ahead has found before the halt gives way to a higher rule.
    KieBase base =
        build(
            """
            rule high salience 1 when C(id == 9) then end
            rule r when $a : A() $b : B(id == 0) not (B(x == $a.x + $b.x) and C(x > $a.id))
            then log.add("r" + $a); if ($a.getId() == 4) insert(new C(9, 0)); end
            """);
    for (int point = 1; point < HALT_POINTS; point++) {
      int checks = point;
      BiConsumer<KieSession, List<String>> script =
          (session, log) -> {
            fill(session, 8);
            session.insert(new Fact.C(0, 0));
            new Interrupter(session).fireFor(checks);
            session.fireAllRules();
          };
      assertThat(run(base, Sessions.CORGI.lookahead(3), script)).as("halt at %d", point).hasSize(8);
    }
  }

  @Test
  void updatedFactGetsItsGroupAgain() {
    sameWhereverItHalts(
        rule("r", "$a : A() accumulate(" + GROUP + "; $b : count(1))"),
        (session, log) -> {
          Fact fact = new Fact.A(9, 1);
          FactHandle handle = session.insert(fact);
          fill(session, 3);
          IntStream.range(0, 3).forEach(id -> session.insert(new Fact.C(id, 0)));
          session.fireAllRules();
          fact.setX(0);
          session.update(handle, fact);
        });
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void clearingTheAgendaReachesAnUnfinishedRule(boolean byGroup) {
    // Drools cannot clear a group unless there are several.
    KieBase base =
        build(
            rule("r", "$a : A() $b : B() not " + GROUP)
                + "rule s agenda-group \"s\" when then end");
    BiConsumer<KieSession, List<String>> start =
        (session, log) -> {
          fill(session, 3);
          session.insert(new Fact.C(1, 0));
        };
    BiConsumer<KieSession, List<String>> clearAndGoOn =
        (session, log) -> {
          if (byGroup) {
            session.getAgenda().getAgendaGroup("MAIN").clear();
          } else {
            session.getAgenda().clear();
          }
          log.add("then " + session.fireAllRules());
          session.insert(new Fact.A(4, 0));
          log.add("then " + session.fireAllRules());
        };
    for (int point = 1; point < HALT_POINTS; point++) {
      int checks = point;
      int[] fired = {0};
      BiConsumer<KieSession, List<String>> halted =
          (session, log) -> fired[0] = new Interrupter(session).fireFor(checks);
      List<String> actual = onCorgi(base, start.andThen(halted).andThen(clearAndGoOn));
      BiConsumer<KieSession, List<String>> limited =
          (session, log) -> session.fireAllRules(fired[0]);
      assertThat(actual)
          .as("halt at %d", point)
          .containsExactlyInAnyOrderElementsOf(
              run(base, Sessions.PHREAK, start.andThen(limited).andThen(clearAndGoOn)));
    }
  }

  @Test
  void clearingAnActivationGroupReachesAnUnfinishedRule() {
    KieBase base = build("rule r activation-group \"g\" when $a : A() not " + GROUP + " then end");
    KieSession session = Corgi.newKieSession(base, Sessions.CORGI);
    fill(session, 3);
    session.insert(new Fact.C(1, 0));
    assertThat(new Interrupter(session).fireFor(1)).isZero();
    session.getAgenda().getActivationGroup("g").clear();
    assertThat(session.fireAllRules()).isZero();
  }

  /** Asserts that Phreak's firings come, wherever in the work a halt arrives. */
  private static void sameWhereverItHalts(
      String rules, BiConsumer<KieSession, List<String>> start) {
    KieBase base = build(rules);
    List<String> expected =
        run(base, Sessions.PHREAK, start.andThen((session, log) -> session.fireAllRules()));
    for (int point = 1; point < HALT_POINTS; point++) {
      int checks = point;
      BiConsumer<KieSession, List<String>> haltAndGoOn =
          (session, log) -> {
            int before = log.size();
            int fired = new Interrupter(session).fireFor(checks);
            assertThat(log).hasSize(before + fired);
            session.fireAllRules();
          };
      assertThat(onCorgi(base, start.andThen(haltAndGoOn)))
          .as("halt at %d", point)
          .isNotEmpty()
          .isEqualTo(expected);
    }
  }
}
