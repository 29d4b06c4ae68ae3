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

/** Rules on which CliffHunter found CORGI far slower. Steps are counted as calls of a getter. */
class CliffsTest {
  private static final int FACTS = 400;
  private static final Settings SEARCHED = Sessions.corgiWith(Map.of("corgi.lookahead", "1"));

  private final List<Fact> facts = new ArrayList<>();

  private void insert(KieSession session, Fact fact) {
    facts.add(fact);
    session.insert(fact);
  }

  private void load(KieSession session, List<String> log) {
    for (int id = 0; id < FACTS; id++) {
      insert(session, new Fact.A(id, id));
      insert(session, new Fact.B(id, id));
    }
    session.fireAllRules();
  }

  private long takeReads() {
    long reads = facts.stream().mapToLong(fact -> fact.reads).sum();
    facts.clear();
    return reads;
  }

  /** The watch for unannounced changes reads a few thousand values more. */
  private void assertReadsAsPhreak(
      KieBase base, Settings settings, BiConsumer<KieSession, List<String>> script) {
    List<String> expected = run(base, Sessions.PHREAK, script);
    long allowed = 2 * takeReads() + 5000;
    List<String> fired = Twins.onCorgi(base, settings, script);
    assertThat(fired.stream().sorted()).isNotEmpty().isEqualTo(expected.stream().sorted().toList());
    assertThat(takeReads()).isLessThan(allowed);
  }

  @Test
  void nullInARangeMeetsNothing() {
    KieBase base = build(rule("r", "$b : C() $a : A() not B(sparse < $a.sparse)"));
    assertReadsAsPhreak(
        base,
        Sessions.CORGI,
        (session, log) -> {
          session.insert(new Fact.C(0, 0));
          load(session, log);
        });
  }

  private static final String PAIRS =
      "query pair(A a, B b) a := A($k : kind, $x : counted) b := B(kind == $k, counted == $x) end ";

  @Test
  void equalitiesBesideAUnificationAreHashed() {
    assertReadsAsPhreak(
        build(PAIRS + Twins.anyOrder("r", "pair($a, $b;)")), Sessions.CORGI, this::load);
  }

  @Test
  void equalitiesBesideAUnificationAreAlsoAsked() {
    assertReadsAsPhreak(
        build(PAIRS + Twins.anyOrder("r", "pair($a, $b;)")),
        Sessions.CORGI,
        (session, log) -> {
          load(session, log);
          // B1 is still filed under 1.
          facts.get(3).setX(6);
          session.insert(new Fact.A(1001, 1));
          session.insert(new Fact.A(1006, 6));
          session.fireAllRules();
        });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$a : A() $b : B(id == $a.id, counted >= $a.counted)",
        "$a : A() $b : B(id == $a.id) not B(id == $a.id, counted > $a.counted + 1)",
        "$a : A() $b : B(id == $a.id) exists (A(id == $a.id) and B(id == $b.id, counted >= $a.x))"
      })
  void changeOnDemandReadsOnlyItsPartnersAgain(String conditions) {
    assertReadsAsPhreak(
        build(rule("r", conditions)),
        SEARCHED,
        (session, log) -> {
          load(session, log);
          for (int i = 0; i < 200; i++) {
            // The partner's change is not announced, and must be seen all the same.
            facts.get(i | 1).setX(i / 2 + (i % 3 == 0 ? 2 : 0));
            session.update(session.getFactHandle(facts.get(i & ~1)), facts.get(i & ~1));
            session.fireAllRules();
          }
        });
  }
}
