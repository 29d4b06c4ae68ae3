package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Rules whose rows pass the look-ahead a few at a time. Steps are counted as calls of a getter. */
class GrowthTest {
  /** With a look-ahead of 100 a step stores some 110 rows, and these make 2,025. */
  private static final int EACH = 45;

  private final List<Fact> facts = new ArrayList<>();

  private BiConsumer<KieSession, List<String>> growing(int firingsPerFact) {
    return (session, log) -> {
      facts.clear();
      for (int id = 0; id < EACH; id++) {
        for (Fact fact : List.of(new Fact.A(id, id % 4), new Fact.B(id, id % 4))) {
          facts.add(fact);
          session.insert(fact);
          session.fireAllRules(firingsPerFact);
        }
      }
    };
  }

  private List<String> onCorgi(KieBase base, BiConsumer<KieSession, List<String>> script) {

    Settings small =
        Sessions.corgiWith(Map.of("corgi.lookahead", "100", "corgi.changes", "announced"));
    return Twins.onCorgi(base, small.budget(64 << 10), script);
  }

  private long reads() {
    return facts.stream().mapToLong(fact -> fact.reads).sum();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void noMatchIsTestedTwice(int firingsPerFact) {
    KieBase base = build(rule("r", "$a : A() $b : B() eval($b.getCounted() + $a.getId() >= 0)"));
    BiConsumer<KieSession, List<String>> script =
        growing(firingsPerFact).andThen((session, log) -> session.fireAllRules());
    List<String> expected = run(base, Sessions.PHREAK, script);
    assertThat(reads()).isEqualTo(EACH * EACH);

    assertThat(onCorgi(base, script)).isEqualTo(expected);
    assertThat(reads()).isEqualTo(EACH * EACH);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$a : A() $b : B(x != $a.x + 9)",
        "$a : A() $b : B(x + $a.x < 9)",
        "$a : A() $b : B() not C(x == $b.x)",
        "$a : A() $b : B() eval($b.getX() < 9)"
      })
  void matchesThatStoredRowsLeaveWaitingKeepTheirOrderAndFollowChanges(String conditions) {
    KieBase base = build(rule("r", conditions));
    BiConsumer<KieSession, List<String>> script =
        growing(1)
            .andThen(
                (session, log) -> {
                  session.insert(new Fact.C(0, 3));
                  session.delete(session.getFactHandle(facts.get(20)));
                  facts.get(25).setX(facts.get(24).getX() + 9);
                  // The first ends some matches, and the second renews those that have fired.
                  for (Fact fact : List.of(facts.get(25), facts.get(3))) {
                    session.update(session.getFactHandle(fact), fact);
                  }
                  session.fireAllRules();
                });
    List<String> expected = run(base, Sessions.PHREAK, script);

    List<String> fired = onCorgi(base, script);
    assertThat(fired).isEqualTo(expected);
  }

  @Test
  void waitingMatchesOfValuesThatAreNeverEqualAllFire() {
    KieBase base =
        build(rule("r", "$a : A() $b : B() Object() from java.util.List.of(new Object())"));
    assertThat(onCorgi(base, growing(1).andThen((session, log) -> session.fireAllRules())))
        .containsAll(run(base, Sessions.PHREAK, growing(-1)));
  }

  @Test
  void waitingMatchThatNoLoopHasEndedStaysEnded() {
    KieBase base =
        build(
            """
            rule r no-loop when $a : A() $b : B($x : x) eval($x + $a.getId() < 99) then
              log.add("" + $a + $b);
              if (log.size() == 100 || log.size() == 101) {
                for (Object other : drools.getKieRuntime().getObjects()) {
                  if (other instanceof B && ((B) other).getId() == 25) {
                    B late = (B) other;
                    int x = log.size() == 100 ? 99 : 0;
                    modify(late) { setX(x) }
                  }
                }
              }
            end
            """);
    BiConsumer<KieSession, List<String>> script =
        growing(1).andThen((session, log) -> session.fireAllRules());
    assertThat(onCorgi(base, script))
        .hasSizeLessThan(EACH * EACH)
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 1})
  void dynamicSalience(int firingsPerFact) {
    KieBase base =
        build(
            "rule r salience($a.getX()) when $a : A() $b : B() then log.add(\"\" + $a + $b); end");
    BiConsumer<KieSession, List<String>> script =
        growing(firingsPerFact).andThen((session, log) -> session.fireAllRules());

    assertThat(onCorgi(base, script)).isEqualTo(run(base, Sessions.PHREAK, script));
  }

  @Test
  void tiesOfSalienceKeepTheirOrderWhenFiredMatchesAreRenewed() {
    KieBase base =
        build(
            "rule r salience($a.getX()) when $a : A() $b : B() then log.add(\"\" + $a + $b); end");
    BiConsumer<KieSession, List<String>> script =
        growing(-1)
            .andThen(
                (session, log) -> {
                  for (int fact : new int[] {7, 2, 31, 18}) {
                    session.update(session.getFactHandle(facts.get(fact)), facts.get(fact));
                  }
                  session.fireAllRules();
                });

    assertThat(onCorgi(base, script)).isEqualTo(run(base, Sessions.PHREAK, script));
  }
}
