package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.HEADER;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Explanation;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** The constructs that could blow up fire as on Phreak, in its order, while facts change. */
class ConstructsTest {
  private static final String CHAIN = "$a : A() $b : B(x > $a.x) $c : C(x > $b.x)";
  private static final String LOOSE = "$a : A() $b : B(x != $a.x) $c : C(x != $b.x)";
  private static final String PAIRS = "query pair(A a, B b) a := A() b := B(x >= a.x) end\n";

  static Stream<Arguments> saliences() {
    return Stream.of(
        Arguments.of(Compiler.CLASSIC, "$b.getX()", LOOSE),
        Arguments.of(Compiler.MODEL, "$b.getX()", LOOSE),
        Arguments.of(Compiler.CLASSIC, "$a.getX() + $b.getX() + $c.getX()", CHAIN),
        Arguments.of(Compiler.CLASSIC, "2 * $a.x - ($b.id - $c.x)", CHAIN),
        Arguments.of(Compiler.CLASSIC, "$a.getX() * $c.getX() % 5", CHAIN),
        Arguments.of(Compiler.CLASSIC, "(int) ($b.wide - $a.wide)", CHAIN),
        Arguments.of(Compiler.CLASSIC, "(int) ($b.wide - $a.wide + $c.x)", CHAIN),
        Arguments.of(Compiler.MODEL, "$c.getX() - $a.getX()", CHAIN));
  }

  @ParameterizedTest
  @MethodSource("saliences")
  void bestMatchFiresFirstAndTiesAsOnPhreak(Compiler compiler, String salience, String conditions) {
    KieBase base =
        compiler.build(
            HEADER
                + "rule r salience(%s) when %s then log.add(\"\" + $a + $b + $c); end"
                    .formatted(salience, conditions));
    assertThat(Corgi.explain(base).get(0).branches().get(0).bound()).contains("best match");
    for (int seed = 0; seed < 4; seed++) {
      sameAtAnyLookahead(base, edits(seed, 7, false));
    }
  }

  @Test
  void matchThatWasStoredKeepsItsRuleAhead() {
    KieBase base =
        build(
            "rule r salience($a.x + $b.x) when $a : A() $b : B() then log.add(\"\" + $a + $b);"
                + " end\n"
                + "rule between salience 70 when C() then log.add(\"between\"); end\n"
                + "rule load salience 500 when C() then for (int id = 1; id < 20; id++) {"
                + " insert(new A(id, -99)); } end");
    sameAtAnyLookahead(
        base,
        (session, log) -> {
          Stream.of(new Fact.A(0, 50), new Fact.B(0, 50), new Fact.C(0, 0))
              .forEach(session::insert);
          session.fireAllRules(3);
        });
  }

  @Test
  void matchAfterARejectedOneIsTheNextBest() {
    KieBase base =
        build("rule r salience($a.x) when $a : A() $b : B() then log.add(\"\" + $a + $b); end");
    sameAtAnyLookahead(
        base,
        (session, log) -> {
          Twins.fill(session, 5);
          session.fireAllRules(1);
          Stream.of(new Fact.A(9, 9), new Fact.A(8, 8)).forEach(session::insert);
          session.fireAllRules(match -> !match.getObjects().toString().contains("A9"), 7);
        });
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void newMatchIsScoredOnAPropertyThatNoPatternWatches(Compiler compiler) {
    KieBase base =
        compiler.build(
            HEADER
                + "rule r salience($a.getX() * $b.getX()) when $a : A() $b : B() C() then"
                + " log.add(\"\" + $a.getX() * $b.getX()); end");
    sameAtAnyLookahead(
        base,
        (session, log) -> {
          Fact changed = new Fact.A(9, 0);
          session.insert(changed);
          Twins.fill(session, 5);
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
          changed.setX(7);
          session.update(session.getFactHandle(changed), changed, "x");
          session.insert(new Fact.C(1, 0));
          session.fireAllRules();
        });
  }

  @Test
  void callerFollowsAQueryThatIsReplaced() {
    KieBase base = build(PAIRS + Twins.anyOrder("call", "pair($a, $b;) C(x == $a.x)"));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Twins.fill(session, 4);
          session.insert(new Fact.C(0, 1));
          session.fireAllRules();
          log.sort(null);
        };
    assertThat(Twins.same(base, script)).hasSize(4);
    base.removeQuery("twins", "pair");
    ((InternalKnowledgeBase) base).addPackages(build(PAIRS.replace(">=", "<=")).getKiePackages());
    assertThat(Twins.same(base, script)).hasSize(8);
  }

  @Test
  void rankedMatchUnderAnOddKeyIsNotLost() {
    KieBase base =
        build(
            "rule r salience($c.x) when $a : A() $b : B(real <= $a.real, x >= 0) $c : C() then"
                + " log.add(\"\" + $a + $b + $c); end");
    sameAtAnyLookahead(
        base,
        (session, log) -> {
          Twins.fill(session, 5);
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
          List.copyOf(session.getObjects(Fact.B.class::isInstance))
              .forEach(fact -> session.update(session.getFactHandle(fact), fact));
          session.insert(new Fact.C(1, 1));
          session.fireAllRules();
          log.sort(null);
        });
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void totalsAreThoseOfPhreak(Compiler compiler) {
    String group =
        "$a : A($wide : wide) and $b : B(x > $a.x, $x : x) and $c : C(x > $b.x, $z : id)";
    KieBase base =
        compiler.build(
            HEADER
                + Stream.of(
                        "count()",
                        "sum($x)",
                        "min($z)",
                        "max($z)",
                        "sum($wide)",
                        "average($x)",
                        "sum($b.getX())")
                    .map(
                        function ->
                            "rule \"%s\" @corgiOrder(\"any\") when accumulate(%s; $r : %1$s) then log.add(\"%1$s \" + $r); end\n"
                                .formatted(function, group))
                    .collect(Collectors.joining()));
    assertThat(Corgi.explain(base))
        .filteredOn(
            rule ->
                rule.branches().get(0).bound().contains("counted along the graph in O(n log n)"))
        .extracting(rule -> rule.status().rule())
        .containsExactly("count()");
    sameAtAnyLookahead(base, edits(0, Integer.MAX_VALUE, true));
  }

  @Test
  void noLoopSeesTheLastFactThatWasCounted() {
    KieBase base =
        build(
            "rule r no-loop when accumulate(A() and B(); $n : count()) $a : A() then log.add($n +"
                + " \" \" + $a); insert(new B(log.size(), 0)); end");
    sameAtAnyLookahead(
        base,
        (session, log) -> {
          for (int round = 0; round < 3; round++) {
            Twins.fill(session, round == 0 ? 6 : 0);
            session.insert(new Fact.A(10 + round, 0));
            session.fireAllRules(100);
          }
        });
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void conditionsOverSeveralVariablesAndCallsFireAsOnPhreak(Compiler compiler) {
    KieBase base =
        compiler.build(
            HEADER
                + PAIRS
                + rule("not", "$a : A() $b : B() not C(x == $a.id, id > $b.id)")
                + rule("exists", "$a : A() $b : B() exists C(x == $a.id, id > $b.id)")
                + rule(
                    "sum",
                    "$a : A() $b : B() accumulate(C(x == $a.x, id > $b.id); $n : count(1); $n > 1)")
                + Twins.anyOrder("call", "pair($a, $b;) C(x == $a.id, id == $b.id)"));
    sameAtAnyLookahead(base, edits(0, Integer.MAX_VALUE, true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"no-loop", "lock-on-active"})
  void matchThatItsOwnRuleMakesIsIgnoredThoughOthersWait(String attribute) {
    KieBase base =
        build(
            "rule r "
                + attribute
                + " when $a : A() $b : B() $c : C((x + $a.x + $b.x) % 3 != 0) then log.add(\"\" +"
                + " $a + $b + $c); if (log.size() % 5 == 0 && $b.getX() < 8) { modify($b) {"
                + " setX($b.getX() + 10) } } end");
    sameAtAnyLookahead(base, edits(0, Integer.MAX_VALUE, false, 1));
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void countAndStreamSeeThroughACall(Compiler compiler) {
    KieBase base =
        compiler.build(HEADER + PAIRS + Twins.anyOrder("call", "pair($a, $b;) C(x == $a.x)"));
    Twins.onCorgi(
        base,
        (session, log) -> {
          Twins.fill(session, 4);
          session.insert(new Fact.C(0, 1));
          List<String> listed =
              Corgi.matches(session, "call")
                  .map(match -> "call " + match.get("$a") + match.get("$b"))
                  .toList();
          assertThat(Corgi.count(session, "call")).isEqualTo(4);
          session.fireAllRules();
          assertThat(listed).containsExactlyInAnyOrderElementsOf(log).hasSize(4);
        });
    assertThat(Corgi.explain(base))
        .anySatisfy(
            rule -> {
              assertThat(rule.branches().get(0).variables())
                  .extracting(Explanation.Variable::name)
                  .containsExactly("$a", "$b", "#3");
              assertThat(rule.branches().get(0).bound()).contains("the query pair");
            });
  }

  @Test
  void recursiveQueryStaysOnPhreak() {
    KieBase base =
        build(
            "query above(int x, int y) A(x := x, y := id) or (A(x := x, z : id) and above(z, y;))"
                + " end\n"
                + "rule r when B($x : x) above($x, $y;) then end");
    assertThat(Corgi.rules(base))
        .allMatch(rule -> rule.matcher() == Engine.PHREAK)
        .anyMatch(rule -> rule.reason().contains("recursive"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          salience($a.x + $b.x + $c.x) when $a : A() $b : B() $c : C()     | until the first change
          salience($a.x * $b.x * $c.x) when $a : A() $b : B() $c : C()     | cannot be ranked
          when A() B() C() not (A(x == 1) and B(x == 1))                   | Every match of not
          no-loop when A() B() $c : C() Integer() from $c.getX()           | reaches Integer from
          timer(int: 1h) when A() B() C()                                  | Phreak
          when accumulate($a : A() and B() and C(); $l : collectList($a))  | Every match of accumulate
          when A() B() C() if (x > 1) do[more] then then[more]             | reaches if
          when accumulate(A() and B() and C(); $n : count())               | After a change
          no-loop when $a : A() $b : B() C(x > $a.x + $b.x)                | no key decides
          when $a : A() $b : B() C(x == $a.x, id == $b.id, $a.id < $b.x)   |
          when $a : A() $b : B() not C(x == $a.x, id > $b.id)              | corgi.order=any
          @corgiOrder(any) when $a : A() $b : B() not C(x == $a.x)         |
          salience($a.x * $b.x) when $a : A() $b : B()                     |
          """)
  void explanationWarnsOfMoreThanQuadraticMemory(String rule, String warning) {
    List<String> warnings =
        Corgi.explain(build("rule r " + rule + (rule.contains(" then") ? " end" : " then end")))
            .get(0)
            .memoryWarnings();
    assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(text -> text.contains(warning));
  }

  @Test
  void newAndRenewedMatchesOfAnIfFireInTheOrderOfTheirUpdates() {
    Twins.same(
        build(
            """
            rule r when $a : A() if (x > 0) do[more] B() then then[more] log.add("" + $a); end
            """),
        (session, log) -> {
          session.insert(new Fact.B(0, 0));
          List<Fact> facts = new ArrayList<>();
          for (int id = 0; id < 6; id++) {
            facts.add(new Fact.A(id, id % 2));
            session.insert(facts.get(id));
          }
          session.fireAllRules();
          for (Fact fact : facts) {
            fact.setX(2);
            session.update(session.getFactHandle(fact), fact);
          }
          session.fireAllRules();
        });
  }

  @Test
  void rankedMatchThatWasUpdatedWhileItWaitedFiresOnce() {
    sameAtAnyLookahead(
        build(
            """
            rule r salience($a.getId() + 10 * $b.getId()) when $a : A() $b : B() not C(x == $a.x)
            then log.add("" + $a + $b); end
            """),
        (session, log) -> {
          Twins.fill(session, 3);
          session.fireAllRules(1);
          for (Object fact : List.copyOf(session.getObjects(Fact.A.class::isInstance))) {
            session.update(session.getFactHandle(fact), fact);
          }
          session.fireAllRules();
          session.insert(new Fact.C(0, 7));
          session.fireAllRules();
        });
  }

  @Test
  void equalValuesOfTwoFromsDoNotFireAgainPastTheLookahead() {
    sameAtAnyLookahead(
        build(
            """
            rule r when $a : A() java.util.List() from collect(C(x > $a.x))
              Integer() from java.util.Arrays.asList($a.getX(), $a.getX())
              Integer() from java.util.Arrays.asList($a.getX(), $a.getX())
            then log.add("" + $a); end
            """),
        (session, log) -> {
          for (int id = 0; id < 4; id++) {
            session.insert(new Fact.A(id, id));
            session.fireAllRules();
          }
        });
  }

  private static void sameAtAnyLookahead(
      KieBase base, BiConsumer<KieSession, List<String>> script) {
    List<String> expected = run(base, Sessions.PHREAK, script);
    for (int lookahead : new int[] {1, 10_000}) {
      assertThat(Twins.onCorgi(base, Sessions.CORGI.lookahead(lookahead), script))
          .as("look-ahead %d", lookahead)
          .isNotEmpty()
          .isEqualTo(expected);
    }
  }

  private static BiConsumer<KieSession, List<String>> edits(int seed, int firings, boolean sorted) {
    return edits(seed, firings, sorted, 40);
  }

  /** Inserts, updates or deletes one fact a round. */
  private static BiConsumer<KieSession, List<String>> edits(
      int seed, int firings, boolean sorted, int rounds) {
    return (session, log) -> {
      Random random = new Random(seed);
      List<Fact> facts = new ArrayList<>();
      for (int id = 0; id < 10; id++) {
        facts.addAll(
            List.of(
                new Fact.A(id, random.nextInt(8)),
                new Fact.B(id, random.nextInt(8)),
                new Fact.C(id, random.nextInt(8))));
      }
      facts.forEach(session::insert);
      for (int round = 0; round < rounds; round++) {
        int before = log.size();
        session.fireAllRules(firings);
        if (sorted) {
          log.subList(before, log.size()).sort(null);
        }
        Fact fact = facts.get(random.nextInt(facts.size()));
        FactHandle handle = session.getFactHandle(fact);
        if (handle == null) {
          session.insert(fact);
        } else if (random.nextInt(3) == 0) {
          session.delete(handle);
        } else {
          fact.setX(random.nextInt(8));
          session.update(handle, fact);
        }
      }
    };
  }
}
