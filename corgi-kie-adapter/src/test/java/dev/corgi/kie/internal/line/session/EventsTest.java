package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Events outside stream mode. Drools evaluates a rule at once when its first pattern gets an event,
 * and before 10.2 only Phreak can do that.
 */
class EventsTest {
  private static final String EVENTS =
      "declare A @role(event) @timestamp(id) end\ndeclare B @role(event) @timestamp(id) end\n";
  private static final boolean FLUSHED_BY_PHREAK = DroolsVersion.isBefore(10, 2);

  @Test
  void laterPatternsTakeEventsOnCorgi() {
    same(
        build(
            EVENTS
                + rule(
                    "after",
                    "C() $a : A() $b : B(this after[1ms, 2ms] $a) not B(this after[3ms, 3ms] $a)")),
        (session, log) -> {
          session.insert(new Fact.C(0, 0));
          fill(session, 4);
          session.fireAllRules();
        });
  }

  @Test
  void firstPatternOfAnEventType() {
    KieBase base =
        build(
            EVENTS
                + rule(
                    "after",
                    "$a : A() $b : B(this after[1ms, 2ms] $a) not B(this after[3ms, 3ms] $a)"));
    assertThat(Corgi.rules(base).get(0).reason())
        .isEqualTo(FLUSHED_BY_PHREAK ? "it matches events" : "all its conditions are supported");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 4);
          session.fireAllRules();
          if (!FLUSHED_BY_PHREAK && Corgi.rules(session).get(0).matcher() == Engine.CORGI) {
            Sessions.assertPhreakIsEmpty(session);
          }
        };
    assertThat(run(base, Sessions.VERIFIED.allowFallback(FLUSHED_BY_PHREAK), script))
        .isNotEmpty()
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$b : B(x == $a.x)",
        "exists (B(x == $a.x) and A(id > $a.id)) $b : B(id == 1)",
        "accumulate(B(x == $a.x); $b : count())"
      })
  void eventAtAPatternOfItsSupertypeLosesNoMatch(String rest) {
    KieBase base =
        build(
            "declare C @role(event) end\n"
                + rule("any", "$a : dev.corgi.kie.Fact() " + rest)
                + PAIR);
    List<Engine> matchers = new ArrayList<>();
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 4);
          session.fireAllRules(3);
          Corgi.rules(session).forEach(rule -> matchers.add(rule.matcher()));
          FactHandle event = session.insert(new Fact.C(0, 1));
          session.fireAllRules();
          session.delete(event);
          session.insert(new Fact.B(7, 1));
          session.fireAllRules();
          Corgi.rules(session).forEach(rule -> matchers.add(rule.matcher()));
        };
    List<String> fired = run(base, Sessions.VERIFIED.allowFallback(true), script);
    assertThat(matchers)
        .containsExactly(
            Engine.CORGI,
            Engine.CORGI,
            FLUSHED_BY_PHREAK ? Engine.PHREAK : Engine.CORGI,
            Engine.CORGI);
    assertThat(fired)
        .anyMatch(line -> line.startsWith("any C0"))
        .containsExactlyInAnyOrderElementsOf(run(base, Sessions.PHREAK, script));
  }
}
