package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Recorded;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.AgendaEventListener;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * A searched rule has only its next match on the agenda, or under a dynamic salience its best.
 * Random rivals, and random uses of the agenda, must not see that.
 */
class PendingBatchesTest {
  private static final int SCRIPTS = 40;
  private static final Settings SEARCHED =
      Sessions.corgiWith(Map.of("corgi.lookahead", "1", "corgi.internal.tuning", "large"));
  private static final List<String> SCORES =
      List.of("($a.getX())", "($a.getX() - $b.getX())", "(-$b.getX())", "($a.getId() * $b.getX())");
  private static final List<String> JOINS =
      List.of(
          "$a : A() $b : B()",
          "$b : B() $a : A(x != $b.x)",
          "$a : A(x > 0) C() $b : B()",
          "$a : A() $b : B() not C(x == $b.x)");
  private static final List<String> ENDS =
      List.of(
          "",
          "",
          "",
          "C(x == $a.x)",
          "C(x == $a.x, id >= $b.x)",
          "C(x < $b.x)",
          "exists C(x == $b.x)",
          "not C(x == $a.x)",
          "not Long(intValue == $b.x)");
  private static final List<String> ATTRIBUTES =
      List.of("", "", "", "no-loop", "auto-focus", "lock-on-active", "activation-group 'x'");
  private static final String AGENDA = "drools.getKieRuntime().getAgenda()";
  private static final List<String> ACTIONS =
      List.of(
          "",
          "",
          "delete($b);",
          "insertLogical(Long.valueOf($a.getX()));",
          "modify($b) { setX(($b.getX() + 2) % 5) }",
          "modify($a) { setX(($a.getX() + 1) % 5) }",
          "drools.halt();",
          "drools.setFocus(\"g\");",
          AGENDA + ".clear();",
          AGENDA + ".getAgendaGroup(\"g\").clear();",
          AGENDA + ".getAgendaGroup(\"MAIN\").clear();");

  @TempDir private Path folder;

  static IntStream seeds() {
    int from = Integer.getInteger("fuzz.from", 0);
    return IntStream.range(from, from + Integer.getInteger("fuzz.programs", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void firesAsOnPhreak(int seed) {
    String rules = rules(new Random(seed * 7919L));
    KieBase base = build(rules);
    for (int i = 0; i < SCRIPTS; i++) {
      BiConsumer<KieSession, List<String>> script = script(seed * 1000L + i);
      List<String> expected;
      try {
        expected = run(base, Sessions.PHREAK, script);
      } catch (RuntimeException stockFails) {
        // Its loop over a group that is being cleared throws if a rule moves in it.
        continue;
      }
      assertThat(Twins.onCorgi(base, SEARCHED, script).toString())
          .as("seed %d, script %d%n%s", seed, i, rules)
          .isEqualTo(expected.toString());
    }
  }

  @Test
  void matchesThatAutoFocusHasDrawnFromABatchEndWithTheirFacts() {
    KieBase base =
        build(
            "rule idle agenda-group 'g' when C() then end rule r auto-focus when $a : A() $b : B()"
                + " then log.add(\"r\" + $a + $b); end rule s auto-focus salience -1 when $a : A()"
                + " $b : B() C(x == 9) then end");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          FactHandle first = session.insert(new Fact.A(-1, 0));
          Twins.fill(session, 20);
          FactHandle last = session.insert(new Fact.A(-2, 0));
          session.insert(new Fact.C(0, 0));
          session.fireAllRules(3);
          session.getAgenda().getAgendaGroup("g").setFocus();
          session.delete(first);
          session.delete(last);
          session.fireAllRules();
        };
    assertThat(Twins.onCorgi(base, SEARCHED.report(folder), script))
        .isEqualTo(run(base, Sessions.PHREAK, script));
    assertThat(Recorded.in(folder).text()).contains("\"passedLookahead\":true");
  }

  @Test
  void activationGroupBehindASharedNotGoesByPhreaksCauses() {
    String conditions =
        " when $a : A() $b : B() not C(x == $a.x) then log.add(\"\" + $a + $b); end ";
    Twins.same(
        build("rule one" + conditions + "rule two activation-group 'x'" + conditions),
        (session, log) -> {
          FactHandle handle = session.insert(new Fact.B(0, 0));
          session.insert(new Fact.A(0, 0));
          session.insert(new Fact.A(1, 0));
          session.fireAllRules();
          session.update(handle, session.getObject(handle));
          session.fireAllRules();
        });
  }

  private static String rules(Random random) {
    StringBuilder rules = new StringBuilder("rule idle agenda-group 'g' when String() then end\n");
    String shared = any(JOINS, random);
    for (int i = 0, count = 1 + random.nextInt(4); i < count; i++) {
      boolean fixed = random.nextInt(i == 0 ? 4 : 2) == 0;
      rules.append(
          """
          rule r%d salience %s %s %s when %s
          then log.add("r%d " + $a + $b); if (log.size() %% 3 == 0) { %s } end
          """
              .formatted(
                  i,
                  fixed ? random.nextInt(6) - 2 : any(SCORES, random),
                  random.nextBoolean() ? "agenda-group 'g'" : "",
                  i == 0 ? "" : any(ATTRIBUTES, random),
                  (random.nextInt(3) == 0 ? any(JOINS, random) : shared) + " " + any(ENDS, random),
                  i,
                  any(ACTIONS, random)));
    }
    return rules.toString();
  }

  private static BiConsumer<KieSession, List<String>> script(long seed) {
    return (session, log) -> {
      Random random = new Random(seed * 7919);
      List<FactHandle> handles = new ArrayList<>();
      for (int id = 0, each = 1 + random.nextInt(6); id < each; id++) {
        handles.add(session.insert(new Fact.A(id, random.nextInt(5))));
        handles.add(session.insert(new Fact.B(id, random.nextInt(5))));
      }
      handles.add(session.insert(new Fact.C(0, 0)));
      Set<Object> changed = changesIn(session);
      if (random.nextInt(5) == 0) {
        session.addEventListener(cancellations(log, Set.of()));
      }
      for (int step = 0; step < 28; step++) {
        FactHandle handle = any(handles, random);
        int value = random.nextInt(5);
        int kind = random.nextInt(20);
        log.add("step " + kind);
        switch (kind) {
          case 0 -> session.getAgenda().clear();
          case 1 -> session.getAgenda().getAgendaGroup(value < 3 ? "g" : "MAIN").clear();
          case 2, 3 -> session.getAgenda().getAgendaGroup("g").setFocus();
          case 4, 9, 10 ->
              handles.add(
                  session.insert(
                      any(
                          List.of(
                              new Fact.A(10 + step, value),
                              new Fact.B(10 + step, value),
                              new Fact.C(step, value)),
                          random)));
          case 5, 6, 11, 12, 13 -> change(session, handle, value);
          case 7 -> session.fireAllRules(match -> hashOf(match.getObjects()) % 3 != 0, 1 + value);
          case 8 -> session.addEventListener(cancellations(log, Set.copyOf(changed)));
          default -> session.fireAllRules(1 + value);
        }
      }
      session.fireAllRules(200);
    };
  }

  private static Set<Object> changesIn(KieSession session) {
    Set<Object> changed = new HashSet<>();
    session.addEventListener(
        new DefaultRuleRuntimeEventListener() {
          @Override
          public void objectUpdated(ObjectUpdatedEvent event) {
            changed.add(event.getObject());
          }

          @Override
          public void objectDeleted(ObjectDeletedEvent event) {
            changed.add(event.getOldObject());
          }
        });
    return changed;
  }

  /** Leaves out the matches that may have ended before the listener came. */
  private static AgendaEventListener cancellations(List<String> log, Set<Object> changed) {
    return new DefaultAgendaEventListener() {
      @Override
      public void matchCancelled(MatchCancelledEvent event) {
        List<Object> facts = event.getMatch().getObjects();
        if (facts.stream().noneMatch(changed::contains)) {
          log.add("cancelled " + facts);
        }
      }
    };
  }

  private static void change(KieSession session, FactHandle handle, int value) {
    Fact fact = (Fact) session.getObject(handle);
    if (fact != null && value == 4) {
      session.delete(handle);
    } else if (fact != null) {
      fact.setX(value);
      session.update(handle, fact);
    }
  }

  private static int hashOf(List<Object> facts) {
    return facts.stream().mapToInt(fact -> fact instanceof Fact own ? own.getId() : 0).sum();
  }

  private static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
