package dev.corgi.kie;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.fill;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Rows stay stored where CliffHunter found a search far slower, and no longer. At the look-ahead of
 * these tests a step may add some 100 rows, hold 1,000, and borrow for 10,000.
 */
class StoredRowsTest {
  private static final Settings SMALL = Sessions.CORGI.lookahead(100).budget(64 << 20);
  private static final String SUM = "$a : A() accumulate(B(x == $a.x, $i : id); $b : sum($i))";

  @TempDir private Path folder;

  /** Compares with Phreak, and tells whether any rule went on demand. */
  private boolean passesLookahead(
      String rules, Settings settings, BiConsumer<KieSession, List<String>> script) {
    KieBase base = build(rules);
    List<String> expected = run(base, Sessions.PHREAK, script);
    List<String> fired = Twins.onCorgi(base, settings.report(folder), script);
    boolean passed = Recorded.in(folder).text().contains("\"passedLookahead\":true");
    assertThat(passed ? fired.stream().sorted().toList() : fired)
        .isNotEmpty()
        .isEqualTo(passed ? expected.stream().sorted().toList() : expected);
    return passed;
  }

  private static BiConsumer<KieSession, List<String>> rounds(int count, int each) {
    return (session, log) -> {
      session.insert(new Fact.C(0, 0));
      for (int round = 0; round < count; round++) {
        fill(session, each);
        session.fireAllRules();
      }
    };
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "$a : A() $b : B() | 30 | false",
        "$a : A() $b : B() | 40 | true",
        "C() $a : A() $b : B() | 30 | true",
        "A() $a : A() $b : B() | 10 | false",
        "A() $a : A() $b : B() | 11 | true",
        "A(id < 3) $a : A() $b : B() | 10 | false",
        "A(id < 2) $a : A() $b : B() | 11 | true",
        "not C(id == 1) A() $a : A() $b : B() not C(id == $b.id) | 10 | false",
        "C() $a : A() $b : B() eval($b.getId() >= 0) | 30 | false",
        "C() $a : A() $b : B() eval($b.getId() >= 0) | 40 | true",
        "C() $a : A() $b : B(x == $a.x) eval($b.getId() >= 0) | 120 | false",
        "C() $a : A() $b : B(x == $a.x) eval($b.getId() >= 0) | 160 | true",
        "$a : A() accumulate(B(x <= $a.x, $i : id); $b : sum($i)) | 100 | false",
        "$a : A() accumulate(B(x <= $a.x, $i : id); $b : sum($i)) | 130 | true",
        "$a : A() $b : B((id + $a.id) % 2 == 0) | 120 | false",
        "$a : A() $b : B((id + $a.id) % 2 == 0) | 160 | true",
        "$a : A() $b : B(x == $a.x) | 120 | true",
        "$a : C() accumulate(A() and B(); $b : count(1)) | 30 | false",
        "$a : C() accumulate(C() and A() and B(); $b : count(1)) | 30 | true",
        "accumulate(A(id < 2) and B(id < 2); $n : count(1)) $a : A() $b : B() | 30 | false"
      })
  void firstBatch(String conditions, int each, boolean onDemand) {
    assertThat(passesLookahead(rule("r", conditions), SMALL, rounds(1, each))).isEqualTo(onDemand);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "salience($a.getId()) | 120 | $a : A() $b : B(x == $a.x) | false",
        "salience($a.getId()) | 120 | $a : A() $b : B(x <= $a.x) | true",
        "activation-group 'g' | 30 | C() $a : A() $b : B() | false",
        "activation-group 'g' | 40 | C() $a : A() $b : B() | true",
        "no-loop | 40 | Number() from accumulate(C(); count(1)) $a : A() $b : B() | false",
        "no-loop | 30 | (C() or C(id == 0)) $a : A() $b : B() | false",
        "no-loop | 30 | C() $a : A() $b : B() | true",
        "salience 1 | 40 | Number() from accumulate(C(); count(1)) $a : A() $b : B() | true",
        "salience($a.getId() % 2) | 40 | $a : A() eval(true) $b : B() | false",
        "salience($a.getId() % 2) | 40 | $a : A() $b : B() | true"
      })
  void whatTheAgendaMakesDear(String attribute, int each, String conditions, boolean onDemand) {
    String rules =
        rule("r", conditions).replace(" when ", " " + attribute.replace('\'', '"') + " when ");
    assertThat(passesLookahead(rules, SMALL, rounds(1, each))).isEqualTo(onDemand);
  }

  /** The large tuning speculates on each batch, and the small one on none. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "$c : A(id < 3) $a : A() $b : B() | false",
        "$c : A(id < 3) $a : A() $b : B() A(id == $b.id) | true",
        "$c : A(id < 2) $a : A() $b : B(id < 9) | false",
        "$c : A(id < 2) $a : A() B(id < 2) $b : B() | true",
        "$c : A(id in (0, 9)) $a : A(id < 5) A() $b : B(id > 0 && < 5, id < $c.id) | true",
        "$c : A(id in (0, 9)) $a : A(id < 5) A() $b : B(id > 0 && < 5, id > $c.id) | false"
      })
  void batchThatChangesItsFactsHasOneLimitUnderEachTuning(String conditions, boolean onDemand) {
    String rules = rule("r", conditions).replace("end", "if (log.size() == 1) { delete($c); } end");
    Path parent = folder;
    for (String tuning : List.of("large", "small")) {
      folder = parent.resolve(tuning);
      Settings settings =
          Sessions.corgiWith(Map.of("corgi.internal.tuning", tuning)).lookahead(100);
      assertThat(passesLookahead(rules, settings, rounds(1, 10))).as(tuning).isEqualTo(onDemand);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "B(), 30, false",
    "B(), 40, true",
    "B(x == $a.x), 120, false",
    "B(x == $a.x), 160, true"
  })
  void rowsThatComeAFewAtATime(String last, int each, boolean onDemand) {
    assertThat(passesLookahead(rule("r", "C() $a : A() $b : " + last), SMALL, rounds(each / 2, 2)))
        .isEqualTo(onDemand);
  }

  @ParameterizedTest
  @CsvSource({"2, false", "6, true"})
  void largeChangesAreBorneUntilTheyAreAHabit(int changes, boolean onDemand) {
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          session.insert(new Fact.C(1, 0));
          fill(session, 20);
          session.fireAllRules();
          for (int i = 0; i < changes; i++) {
            FactHandle wide = session.insert(new Fact.C(20, 0));
            session.fireAllRules();
            session.delete(wide);
            session.fireAllRules();
          }
        };
    String rules = rule("r", "$c : C() $a : A(id < $c.id) $b : B()");
    assertThat(passesLookahead(rules, SMALL, script)).isEqualTo(onDemand);
  }

  @ParameterizedTest
  @CsvSource({"4000000, false", "2000000, true"})
  void loanEndsAtTheBudget(long budget, boolean onDemand) {
    assertThat(passesLookahead(rule("r", SUM), SMALL.budget(budget), rounds(1, 120)))
        .isEqualTo(onDemand);
  }

  @Test
  void loanThatCannotBeEnoughIsNotTaken() {
    List<Fact> facts = new ArrayList<>();
    IntStream.range(0, 300).forEach(id -> facts.add(new Fact.A(id, 0)));
    IntStream.range(0, 300).forEach(id -> facts.add(new Fact.B(id, 0)));
    run(
        build(rule("r", "$a : A() $b : B(counted + $a.id >= 0)")),
        SMALL.announcedChanges(true),
        (session, log) -> {
          facts.forEach(session::insert);
          session.fireAllRules(1);
        });
    // The search tests each pair once. The node has tested what it may hold, and not ten times
    // that.
    assertThat(facts.stream().mapToInt(fact -> fact.reads).sum() - 300 * 300).isBetween(1000, 3000);
  }

  @Test
  void loanIsRepaidWhenItsRowsAreGone() {
    String rules = rule("first", "C(id == 0) " + SUM) + rule("second", "C(id == 1) " + SUM);
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 120);
          for (int id = 0; id < 2; id++) {
            FactHandle control = session.insert(new Fact.C(id, 0));
            session.fireAllRules();
            session.delete(control);
            session.fireAllRules();
          }
        };
    assertThat(passesLookahead(rules, SMALL.budget(4_000_000), script)).isFalse();
  }
}
