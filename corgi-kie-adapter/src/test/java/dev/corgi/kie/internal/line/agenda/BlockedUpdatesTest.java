package dev.corgi.kie.internal.line.agenda;

import static dev.corgi.kie.Twins.HEADER;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.onCorgi;
import static dev.corgi.kie.Twins.same;
import static dev.corgi.kie.Twins.searched;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Twins;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** An update that no-loop or lock-on-active blocks fires nothing, and yet the agenda sees it. */
class BlockedUpdatesTest {
  private static final String SPEND =
      """
      rule spend salience($x) no-loop when $a : A($x : x) $b : B() %s then
        log.add("spend " + $b);
        modify($a) { setX($a.getX() - 2) }
      end
      rule other salience 5 when $c : C() then log.add("other"); end
      """;

  private static void spend(KieSession session, List<String> log) {
    session.insert(new Fact.A(0, 8));
    session.insert(new Fact.C(0, 0));
    for (int id = 0; id < 6; id++) {
      session.insert(new Fact.B(id, 0));
    }
    session.fireAllRules();
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void givesTheMatchesThatWaitTheirNewSalience(Compiler compiler) {
    List<String> log =
        same(compiler.build(HEADER + SPEND.formatted("")), BlockedUpdatesTest::spend);

    assertThat(log).hasSize(7);
    assertThat(log.indexOf("other")).isBetween(1, 5);
  }

  @Test
  void doesSoAtAnyLookahead() {
    KieBase base = build(SPEND.formatted("$d : B() eval($d.getId() + $a.getId() == $b.getId())"));
    List<String> expected = same(base, BlockedUpdatesTest::spend);

    assertThat(expected.indexOf("other")).isBetween(1, 5);
    assertThat(searched(base, BlockedUpdatesTest::spend)).isEqualTo(expected);
  }

  /** Phreak no longer finds such a match among its sorted ones, and is no oracle here. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 5})
  void matchWithANewSalienceStillEnds(int agents) {
    KieBase base =
        build(
            """
            rule assign salience($x) no-loop when $a : A($x : x) $b : B(kind != $a.id) then
              log.add("" + $b);
              modify($a) { setX($a.getX() - 7) }
              delete($b);
            end
            """);

    List<String> log =
        onCorgi(
            base,
            (session, fired) -> {
              for (int id = 0; id < 30; id++) {
                session.insert(new Fact.B(id, 0));
              }
              for (int id = 0; id < agents; id++) {
                session.insert(new Fact.A(id, id));
              }
              session.fireAllRules();
            });

    assertThat(log).hasSize(30).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(strings = {"no-loop", "no-loop salience($a.getId())"})
  void takesTheFocusAtAnyLookahead(String attributes) {
    KieBase base =
        build(
            """
            rule visit %s agenda-group "g" auto-focus when $a : A() $b : B() @watch(x) then
              log.add("visit");
              drools.setFocus("MAIN");
              modify($b) { setX($b.getX() + 1) }
            end
            rule last when C() then log.add("last"); end
            """
                .formatted(attributes));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Twins.fill(session, 5);
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
        };

    List<String> expected = same(base, script);

    assertThat(expected).hasSize(26).endsWith("last");
    assertThat(searched(base, script)).isEqualTo(expected);
  }
}
