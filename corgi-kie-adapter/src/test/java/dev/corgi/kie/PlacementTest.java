package dev.corgi.kie;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.slf4j.LoggerFactory;

/** Which matcher a rule gets, and how the settings and the log say so. */
class PlacementTest {
  private static final String TIMED =
      "rule timed timer(int: 1h) when $a : A() $b : B(x == $a.x) then end\n";

  @Test
  void oneLinePerKieBaseCountsTheRules() {
    Logger logger = (Logger) LoggerFactory.getLogger("dev.corgi.kie");
    ListAppender<ILoggingEvent> lines = new ListAppender<>();
    lines.start();
    logger.addAppender(lines);
    logger.setLevel(Level.INFO);
    try {
      KieBase base =
          build(rule("apart", "$a : A() $b : C()") + TIMED + "rule one when A() then end");
      base.newKieSession().dispose();
      base.newKieSession().dispose();
    } finally {
      logger.setLevel(null);
      logger.detachAppender(lines);
    }
    assertThat(lines.list)
        .singleElement()
        .extracting(ILoggingEvent::getFormattedMessage)
        .asString()
        .endsWith("1 rules on CORGI, 1 on Phreak, 1 without a join");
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
