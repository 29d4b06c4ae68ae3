package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Recorded;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Which rules are searched past the look-ahead, and that they then fire as on Phreak. */
class SearchedJoinsTest {
  private static final Settings SMALL = Sessions.CORGI.lookahead(100);
  private static final int EACH = 60;
  private static final String LATE_LINK = "$a : A() $b : B() C(x == $a.id, id == $b.id) ";

  @TempDir private Path folder;

  /** Loads the facts in some batches, and then changes one at a time, with partial firings. */
  private static BiConsumer<KieSession, List<String>> edits(int batches, boolean silent) {
    return (session, log) -> {
      Random random = new Random(1);
      List<Fact> facts = new ArrayList<>();
      for (int id = 0; id < EACH; id++) {
        facts.addAll(
            List.of(
                new Fact.A(id, random.nextInt(EACH)),
                new Fact.B(id, random.nextInt(EACH)),
                new Fact.C(id, random.nextInt(EACH))));
        facts.subList(3 * id, facts.size()).forEach(session::insert);
        if ((id + 1) % (EACH / batches) == 0) {
          session.fireAllRules(40);
        }
      }
      for (int change = 0; change < 150; change++) {
        Fact fact = facts.get(random.nextInt(facts.size()));
        fact.setX(random.nextInt(EACH));
        if (session.getFactHandle(fact) == null) {
          session.insert(fact);
        } else if (change % 7 == 0) {
          session.delete(session.getFactHandle(fact));
        } else if (!silent || change % 40 != 39) {
          session.update(
              session.getFactHandle(fact),
              fact,
              change % 2 == 0 ? new String[] {"x"} : new String[] {"x", "id"});
        }
        session.fireAllRules(change % 3 == 0 ? 50 : 2);
      }
      session.fireAllRules();
    };
  }

  /** Compares with Phreak, and tells whether any rule was searched. */
  private boolean isSearched(String rules, BiConsumer<KieSession, List<String>> script) {
    KieBase base = build(rules);
    assertThat(Twins.onCorgi(base, SMALL.report(folder), script))
        .isNotEmpty()
        .isEqualTo(run(base, Sessions.PHREAK, script));
    return Recorded.in(folder).text().contains("\"passedLookahead\":true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        LATE_LINK + "| 1 | true",
        LATE_LINK + "| 10 | true",
        LATE_LINK + "not A(x == $b.id) | 10 | true",
        LATE_LINK + "accumulate(A(x == $b.id); $n : count(1)) | 1 | true",
        LATE_LINK + "not ($p : A(x == $b.id) and B(x == $p.id)) | 10 | true",
        "$a : A() $b : B() C(x == $a.id, id == $b.id, (x + $a.x + $b.x) % 3 > 0) | 1 | true",
        "$a : A() not C(id == $a.x, x < 9) $b : B(x > $a.x) C(x == $a.id, id == $b.id) | 10 | true",
        "$a : A() $b : B(x < $a.x) | 1 | true",
        "$a : A() $b : B(x == $a.x) | 1 | false",
        "$a : A() $b : B() eval($a.getX() == $b.getId() % 7) | 1 | false",
        "$a : A() $b : B() not C(x == $a.id, id < $b.id) | 10 | false"
      })
  void firesAsPhreakThroughChanges(String conditions, int batches, boolean searched) {
    assertThat(isSearched(rule("r", conditions), edits(batches, false))).isEqualTo(searched);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "salience($a.getX())",
        "no-loop",
        "activation-group \"g\"",
        "agenda-group \"g\" auto-focus"
      })
  void attributeOfALateLink(String attribute) {
    assertThat(
            isSearched(
                rule("r", LATE_LINK).replace(" when ", " " + attribute + " when "),
                edits(1, false)))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "salience 58",
        "salience 58 activation-group \"g\"",
        "salience($a.getId() + 57)",
        "salience -1"
      })
  void rankedRuleStandsOnTheAgendaByItsBestMatch(String rival) {
    String rules =
        rule("ranked", "$a : A() $b : B(id < 3) C()")
                .replace(" when ", " salience($a.getId()) when ")
            + rule("rival", "$a : C(id == 1) $b : B(id == 1)")
                .replace(" when ", " " + rival + " when ");
    assertThat(
            isSearched(
                rules,
                (session, log) -> {
                  for (int id = 0; id < EACH; id++) {
                    List.of(new Fact.A(id, 0), new Fact.B(id, 0), new Fact.C(id, 0))
                        .forEach(session::insert);
                  }
                  session.fireAllRules(600);
                }))
        .isTrue();
  }

  @Test
  void rulesThatShareALooseJoinAreSearchedTogether() {
    String rules =
        rule("one", LATE_LINK)
            + rule("two", "$a : A() $b : B() C(id == $a.x, x == $b.x)")
            + rule("three", "$a : A() $b : B() A(id == $b.x, x == $a.x)");
    assertThat(isSearched(rules, edits(1, false))).isTrue();
  }

  @Test
  void unannouncedChangeOfAKeyIsSeenAsOnPhreak() {
    assertThat(isSearched(rule("r", "$a : A() $b : B() C(id == $a.x, x == $b.x)"), edits(1, true)))
        .isTrue();
  }

  @Test
  void countOverChainsIsStoredAtTheFirstChange() {
    assertThat(
            isSearched(
                rule("r", "$a : C(id == 1) accumulate($p : A() and B(x > $p.x); $b : count(1))"),
                edits(1, false)))
        .isTrue();
  }

  @Test
  void anyOrderSearchesANotOverPairsAndMissesNoMatch() {
    KieBase base =
        build(
            rule("r", "$a : A() $b : B() not C(x == $a.id, id < $b.id)")
                .replace(" when ", " @corgiOrder(\"any\") when "));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Random random = new Random(1);
          Twins.fill(session, EACH);
          List<Fact> blockers =
              IntStream.range(0, EACH).<Fact>mapToObj(id -> new Fact.C(id, id)).toList();
          blockers.forEach(session::insert);
          for (int change = 0; change < 50; change++) {
            int before = log.size();
            session.fireAllRules();
            Collections.sort(log.subList(before, log.size()));
            Fact blocker = blockers.get(random.nextInt(EACH));
            blocker.setX(random.nextInt(EACH));
            session.update(session.getFactHandle(blocker), blocker);
          }
        };
    assertThat(Twins.onCorgi(base, SMALL.report(folder), script))
        .isEqualTo(run(base, Sessions.PHREAK, script));
    assertThat(Recorded.in(folder).text()).contains("\"passedLookahead\":true");
  }
}
