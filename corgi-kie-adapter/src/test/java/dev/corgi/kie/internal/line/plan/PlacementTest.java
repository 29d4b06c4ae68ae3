package dev.corgi.kie.internal.line.plan;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Logged;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Which matcher a rule gets, and how the settings and the log say so. */
class PlacementTest {
  private static final String TIMED =
      "rule timed timer(int: 1h) when $a : A() $b : B(x == $a.x) then end\n";

  @Test
  void oneLinePerKieBaseCountsTheRulesAndNamesTheMode() {
    KieBase base = build(rule("apart", "$a : A() $b : C()") + TIMED + "rule one when A() then end");
    assertThat(
            Logged.during(
                () -> {
                  base.newKieSession().dispose();
                  base.newKieSession().dispose();
                }))
        .singleElement()
        .asString()
        .endsWith(
            "1 rules on CORGI, 1 on Phreak, 1 without a join; corgi.matcher=corgi, by default."
                + " \"timed\" is on Phreak because it uses a timer.");
    assertThat(Logged.during(() -> withProperty("corgi.matcher", "shadow", base::newKieSession)))
        .singleElement()
        .asString()
        .contains("shadow mode", "corgi.matcher=shadow, from a system property.");
  }

  @Test
  void logFollowsRulesThatAreAddedLater() {
    InternalKnowledgeBase base = (InternalKnowledgeBase) build("");
    assertThat(
            Logged.during(
                () ->
                    onCorgi(
                        base,
                        Sessions.CORGI,
                        (session, log) -> {
                          base.addPackages(build(PAIR).getKiePackages());
                          fill(session, 1);
                          assertThat(session.fireAllRules()).isOne();
                        })))
        .satisfiesExactly(
            first -> assertThat(first).contains(": 0 rules on CORGI"),
            second -> assertThat(second).contains(": 1 rules on CORGI"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mine (old)", "twins.mine*", "*old*, absent"})
  void settingTakesRulesOffCorgiByName(String names) {
    KieBase base =
        build(rule("mine (old)", "$a : A() $b : B()") + rule("not mine", "$a : B() $b : A()"));
    List<KieSession> made = new ArrayList<>();
    List<String> lines =
        Logged.during(
            () ->
                made.add(
                    Corgi.newKieSession(
                        base, Sessions.corgiWith(Map.of("corgi.rules.phreak", names)))));
    assertThat(Corgi.rules(made.get(0)))
        .extracting(RuleStatus::matcher, RuleStatus::reason)
        .containsExactly(
            tuple(Engine.PHREAK, "corgi.rules.phreak names it"),
            tuple(Engine.CORGI, "all its conditions are supported"));
    assertThat(lines.stream().filter(line -> line.contains("has no rule \"absent\"")))
        .hasSize(names.contains("absent") ? 1 : 0);
    made.get(0).setGlobal("log", new ArrayList<>());
    fill(made.get(0), 2);
    assertThat(made.get(0).fireAllRules()).isEqualTo(8);
    assertThatThrownBy(() -> Sessions.assertPhreakIsEmpty(made.get(0)))
        .isInstanceOf(AssertionError.class);
    assertThat(Corgi.rules(base.newKieSession()))
        .extracting(RuleStatus::matcher)
        .containsOnly(Engine.CORGI);
    assertThat(Corgi.rules(Corgi.newKieSession(base, Sessions.CORGI.rulesOnPhreak("*"))))
        .extracting(RuleStatus::matcher)
        .containsOnly(Engine.PHREAK);
  }

  @Test
  void ruleThatSharesAJoinWithOneOnPhreakStaysThereAndIsRight() {
    KieBase base = build(PAIR + TIMED);
    assertThat(Corgi.rules(base).get(0).toString())
        .contains("PHREAK", "shares a join with \"timed\"", "timer");
    assertThat(
            run(
                base,
                Sessions.CORGI.allowFallback(true),
                (session, log) -> {
                  fill(session, 2);
                  session.fireAllRules();
                }))
        .containsExactlyInAnyOrder("pair A0B0", "pair A1B1");
    assertThatThrownBy(() -> Corgi.newKieSession(base, Sessions.CORGI))
        .hasMessageContainingAll("\"pair\"", "timer", "corgi.fallback");
  }

  @Test
  void annotationTakesOneRuleOffCorgiWithoutCountingAsFallback() {
    KieBase base = build("rule mine @matcher(\"phreak\") when C() B() then end\n" + PAIR);
    KieSession session = Corgi.newKieSession(base, Sessions.CORGI);
    assertThat(Corgi.rules(session))
        .extracting(RuleStatus::matcher)
        .containsExactly(Engine.PHREAK, Engine.CORGI);
  }

  @ParameterizedTest
  @EnumSource
  void callerOfAQueryNeedsLeaveToChangeTheOrder(Compiler compiler) {
    String query = HEADER + "query q(B b) b := B() end\n";
    KieBase base = compiler.build(query + rule("r", "$a : A() q($b;)"));
    assertThat(Corgi.rules(base)).extracting(RuleStatus::matcher).containsOnly(Engine.PHREAK);
    assertThatThrownBy(() -> Corgi.newKieSession(base, Sessions.CORGI))
        .hasMessageContainingAll("calls a query", "corgi.order=any", "@corgiOrder(\"any\")");
    for (KieSession free :
        List.of(
            Corgi.newKieSession(base, Sessions.CORGI.anyOrder(true)),
            withProperty("corgi.order", "any", base::newKieSession),
            compiler.build(query + anyOrder("r", "$a : A() q($b;)")).newKieSession())) {
      free.setGlobal("log", new ArrayList<>());
      fill(free, 2);
      assertThat(free.fireAllRules()).isEqualTo(4);
      Sessions.assertPhreakIsEmpty(free);
    }
  }

  @Test
  void systemPropertyGivesStockDrools() {
    KieBase base = build(PAIR);
    assertThat(withProperty("corgi.matcher", "phreak", base::newKieSession).getClass().getName())
        .startsWith("org.drools.");
    assertThat(base.newKieSession().getClass().getName()).startsWith("dev.corgi.");
  }

  @ParameterizedTest
  @CsvSource({
    "corgi.matcher,rete",
    "corgi.fallback,never",
    "corgi.lookahead,0",
    "corgi.order,mine",
    "corgi.verify,yes",
    "corgi.budget,much"
  })
  void badValueIsRefusedByName(String name, String value) {
    KieBase base = build(PAIR);
    assertThatThrownBy(() -> withProperty(name, value, base::newKieSession))
        .hasMessageContainingAll(name, value);
  }

  private static KieSession withProperty(String name, String value, Supplier<KieSession> action) {
    System.setProperty(name, value);
    try {
      return action.get();
    } finally {
      System.clearProperty(name);
    }
  }
}
