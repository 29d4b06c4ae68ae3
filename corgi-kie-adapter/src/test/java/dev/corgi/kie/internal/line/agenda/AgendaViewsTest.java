package dev.corgi.kie.internal.line.agenda;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import java.lang.reflect.Proxy;
import java.util.List;
import org.drools.core.common.InternalAgenda;
import org.drools.core.reteoo.RuleTerminalNodeLeftTuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.process.ProcessInstance;

/** What process engines and audit tools ask of the agenda and its matches. */
class AgendaViewsTest {
  private static final String FLOW = PAIR.replace("when", "ruleflow-group \"flow\" when");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "accumulate($f : B(x == $a.x); $b : sum($f.getId()))",
        "$b : java.util.List() from collect(B(x == $a.x))",
        "accumulate($f : B(x == $a.x) and A(id == $f.id); $b : count($f))"
      })
  void deepObjectsIncludeWhatWasAccumulated(String total) {
    List<String> seen =
        sameUnverified(
            build(rule("total", "$a : A() " + total)),
            (session, log) -> {
              session.addEventListener(
                  new DefaultAgendaEventListener() {
                    @Override
                    public void beforeMatchFired(BeforeMatchFiredEvent event) {
                      log.add(
                          "deep "
                              + ((RuleTerminalNodeLeftTuple) event.getMatch()).getObjectsDeep());
                    }
                  });
              fill(session, 4);
              session.fireAllRules();
            });
    assertThat(seen).filteredOn(line -> line.startsWith("deep")).hasSize(4);
  }

  @Test
  void sizeOfRuleFlowGroupCountsEveryPendingMatch() {
    List<String> seen =
        sameUnverified(
            build(FLOW),
            (session, log) -> {
              fill(session, 4);
              InternalAgenda agenda = (InternalAgenda) session.getAgenda();
              agenda.activateRuleFlowGroup("flow");
              for (int limit : new int[] {1, 3, 4}) {
                session.fireAllRules(limit);
                log.add("size " + agenda.sizeOfRuleFlowGroup("flow"));
              }
            });
    assertThat(seen).containsSubsequence("size 7", "size 4", "size 0");
  }

  @Test
  void ruleIsActiveBeforeItsGroupFires() {
    List<String> seen =
        sameUnverified(
            build(FLOW),
            (session, log) -> {
              InternalAgenda agenda = (InternalAgenda) session.getAgenda();
              session.insert(new Fact.A(7, 7));
              session.insert(new Fact.B(8, 8));
              log.add("" + agenda.isRuleActiveInRuleFlowGroup("flow", "pair", "1"));
              fill(session, 4);
              log.add("" + agenda.isRuleActiveInRuleFlowGroup("flow", "pair", "1"));
            });
    assertThat(seen).containsExactly("false", "true");
  }

  @Test
  void ruleIsActiveForEachProcessInstanceThatItMatches() {
    List<String> seen =
        sameUnverified(
            build(
                "rule waits ruleflow-group \"flow\" when A() processInstance :"
                    + " org.kie.api.runtime.process.ProcessInstance() then end"),
            (session, log) -> {
              session.insert(new Fact.A(0, 0));
              List.of("1", "2", "3").forEach(id -> session.insert(processInstance(id)));
              InternalAgenda agenda = (InternalAgenda) session.getAgenda();
              for (String id : List.of("1", "2", "3", "4")) {
                log.add("" + agenda.isRuleActiveInRuleFlowGroup("flow", "waits", id));
              }
            });
    assertThat(seen).containsExactly("true", "true", "true", "false");
  }

  private static Object processInstance(String id) {
    return Proxy.newProxyInstance(
        AgendaViewsTest.class.getClassLoader(),
        new Class<?>[] {ProcessInstance.class},
        (self, method, arguments) ->
            switch (method.getName()) {
              case "hashCode" -> id.hashCode();
              case "equals" -> self == arguments[0];
              default -> id;
            });
  }
}
