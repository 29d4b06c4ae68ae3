package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.PAIR;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Fact;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import dev.corgi.kie.internal.recording.Flight;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.conf.EventProcessingOption;

/** A KieBase in stream mode whose joins are all on Phreak gets Drools' own KieSessions. */
class StreamModeTest {
  private static final Settings LENIENT = Sessions.CORGI.allowFallback(true);
  private static final String EVENTS = "declare B @role(event) end\n" + PAIR;
  private static final String PLAIN = rule("plain", "$a : A() $b : C(x == $a.x)");

  @Test
  void leavesTheKieSessionToDroolsAndStillSaysWhy() {
    assumeFalse(Flight.isOn(), "Flight Recorder is told of evaluations on Phreak");
    KieBase base = build(EVENTS, EventProcessingOption.STREAM);
    run(
        base,
        LENIENT,
        (session, log) -> {
          assertThat(session).isExactlyInstanceOf(StatefulKnowledgeSessionImpl.class);
          assertThat(Corgi.rules(session))
              .extracting(RuleStatus::reason)
              .containsExactly("it matches events");
          Twins.fill(session, 1);
          ((InternalKnowledgeBase) base).addPackages(build(PLAIN).getKiePackages());
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
          assertThat(log).containsExactlyInAnyOrder("pair A0B0", "plain A0C0");
          assertThat(Corgi.rules(session))
              .extracting(RuleStatus::matcher)
              .containsOnly(Engine.PHREAK);
        });
  }

  @Test
  void takesPartIfOneJoinIsOnCorgi() {
    run(
        build(EVENTS + PLAIN, EventProcessingOption.STREAM),
        LENIENT,
        (session, log) ->
            assertThat(Corgi.rules(session))
                .extracting(RuleStatus::matcher)
                .containsExactly(Engine.PHREAK, Engine.CORGI));
  }
}
