package dev.corgi.kie;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Matches as a stream, and explanations as data. */
class MatchesTest {
  @ParameterizedTest
  @EnumSource(Compiler.class)
  void streamListsWhatWouldFireAndFiresNothing(Compiler compiler) {
    onCorgi(
        compiler.build(HEADER + PAIR + "query q(int $x) $a : A(x == $x) not C(x == $a.x) end"),
        (session, log) -> {
          fill(session, 4);
          List<String> listed =
              Corgi.matches(session, "pair")
                  .map(match -> "pair " + match.get("$a") + match.get("$b"))
                  .toList();
          assertThat(Corgi.matches(session, "q", 1).map(match -> match.facts().toString()))
              .containsExactlyInAnyOrder("[A1]", "[A3]");
          assertThat(Corgi.hasMatch(session, "q", 7)).isFalse();
          assertThat(log).isEmpty();
          session.fireAllRules();
          assertThat(listed).hasSize(8).isEqualTo(log);
        });
  }

  @Test
  void takesTenOfAQuintillion() {
    KieSession session =
        Corgi.newKieSession(
            build(
                "rule r when $a : A() $b : A(id != $a.id) $c : A(id > $b.id) B() $d : B(x == $a.x)"
                    + " B(id != $d.id) B() then end"),
            Sessions.CORGI);
    fill(session, 1000);
    assertThat(Corgi.matches(session, "r").limit(10).map(RuleMatch::toString).distinct())
        .hasSize(10);
  }

  @Test
  void openStreamKeepsTheFactsOfItsMoment() {
    onCorgi(
        build(PAIR),
        (session, log) -> {
          fill(session, 4);
          Iterator<RuleMatch> open = Corgi.matches(session, "pair").iterator();
          open.next();
          List.copyOf(session.<FactHandle>getFactHandles()).forEach(session::delete);
          fill(session, 1);
          session.fireAllRules();
          assertThat(open).toIterable().hasSize(7);
          assertThat(Corgi.matches(session, "pair")).hasSize(1);
        });
  }

  @Test
  void unknownRuleIsNamed() {
    KieSession session = build(PAIR).newKieSession();
    assertThatThrownBy(() -> Corgi.matches(session, "pear"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("\"pear\"");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void explanationNamesStructuresAndTheConditionThatEmptiesARule(Compiler compiler) {
    KieSession session =
        compiler
            .build(
                HEADER
                    + "rule r when $a : A() $b : B(x == $a.x, (id ^ $a.id) < 3) $c : C(x >"
                    + " $b.x) then end")
            .newKieSession();
    fill(session, 4);
    session.insert(new Fact.C(0, 0));
    Explanation.Branch branch = Corgi.explain(session).get(0).branches().get(0);
    assertThat(branch.variables())
        .extracting(Explanation.Variable::name)
        .containsExactly("$a", "$b", "$c");
    assertThat(branch.relations())
        .extracting(Explanation.Relation::structure)
        .containsExactly("hash index", "no index: tested pair by pair", "sorted keys");
    assertThat(branch.emptiedBy()).contains("x > $b.x");
    assertThat(branch.hints()).singleElement().asString().contains("an index needs a comparison");
  }

  @Test
  void evalThatNoPairPassesIsBlamed() {
    KieSession session =
        Twins.build(Twins.rule("r", "$a : A() $b : B() eval($a.getId() == $b.getId() + 9)"))
            .newKieSession();
    fill(session, 4);
    assertThat(Corgi.explain(session).get(0).branches().get(0).emptiedBy().orElseThrow())
        .startsWith("eval(");
  }
}
