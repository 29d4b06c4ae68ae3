package dev.corgi.kie;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** A rule that has passed the look-ahead, and keeps changing, costs no more than on Phreak. */
class ComebackTest {
  private static final int FACTS = 200;
  private static final int KEYS = 5;
  private static final int CHANGES = 400;
  private static final int COUNTED = 100;
  private static final String GROUPS =
      "groupby($p : A() and B(x == $p.x, $c : counted); $a : $p.getX(); $b : sum($c))";

  private final List<Fact> facts = new ArrayList<>();

  /** Changes one fact at a time, and counts the reads of the last changes. */
  private BiConsumer<KieSession, List<String>> edits(int firingsPerChange) {
    return (session, log) -> {
      Random random = new Random(1);
      facts.clear();
      for (int id = 0; id < FACTS; id++) {
        facts.add(new Fact.A(id, random.nextInt(KEYS)));
        facts.add(new Fact.B(id, random.nextInt(KEYS)));
      }
      facts.forEach(session::insert);
      session.insert(new Fact.C(0, 0));
      session.fireAllRules();
      for (int change = 0; change < CHANGES; change++) {
        if (change == CHANGES - COUNTED) {
          facts.forEach(fact -> fact.reads = 0);
        }
        Fact fact = facts.get(random.nextInt(facts.size()));
        fact.setX(random.nextInt(KEYS));
        session.update(session.getFactHandle(fact), fact);
        session.fireAllRules(change % 3 == 2 ? -1 : firingsPerChange);
      }
      session.fireAllRules();
    };
  }

  private long reads() {
    return facts.stream().mapToLong(fact -> fact.reads).sum();
  }

  private static Settings small(String budget) {
    return Sessions.corgiWith(
        Map.of("corgi.lookahead", "20", "corgi.changes", "announced", "corgi.budget", budget));
  }

  private List<String> sorted(KieBase base, Settings settings) {
    return run(base, settings, edits(-1)).stream().sorted().toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        GROUPS,
        "$a : C() accumulate($p : A() and B(x == $p.x, $c : counted); $b : sum($c))",
        "$a : A() accumulate(B(x == $a.x, $c : counted); $b : sum($c))",
        "$a : A() Number($b : intValue) from accumulate(B(x == $a.x, $c : counted); max($c))",
        "$b : C() $a : A() not ($p : B(x == $a.x, counted + $a.id >= 0) and C(x == $p.id + 1 -"
            + " $a.kind))"
      })
  void storesItsRowsAgain(String conditions, @TempDir Path folder) {
    KieBase base = build(rule("r", conditions));
    List<String> expected = sorted(base, Sessions.PHREAK);
    long allowed = 2 * reads();
    assertThat(sorted(base, small("64m").report(folder))).isNotEmpty().isEqualTo(expected);
    assertThat(reads()).isLessThanOrEqualTo(allowed);
    assertThat(Recorded.in(folder).text()).contains("\"passedLookahead\":true");
  }

  @Test
  void staysOnDemandBeyondTheBudget() {
    KieBase base = build(rule("r", GROUPS));
    List<String> expected = sorted(base, Sessions.PHREAK);
    long stored = reads();
    assertThat(sorted(base, small("1m"))).isEqualTo(expected);
    assertThat(reads()).isGreaterThan(10 * stored);
  }

  @Test
  void logicalFactsOutliveTheMove() {
    KieBase base =
        build(
            "rule r when $a : A() $b : B(x == $a.x) then"
                + " insertLogical($a.getKind() + \" \" + $b.getId() + \" \" + $b.getX()); end");
    BiConsumer<KieSession, List<String>> script =
        edits(7)
            .andThen(
                (session, log) ->
                    session.getObjects(String.class::isInstance).stream()
                        .map(String::valueOf)
                        .sorted()
                        .forEach(log::add));
    assertThat(run(base, small("64m"), script))
        .isNotEmpty()
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }
}
