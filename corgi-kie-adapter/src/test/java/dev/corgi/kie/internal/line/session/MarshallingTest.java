package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.PAIR;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.fill;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.List;
import java.util.function.BiConsumer;
import org.drools.core.common.InternalWorkingMemory;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.PathMemory;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.rule.consequence.InternalMatch;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIf;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/**
 * A marshaller takes a session's lock, and then writes down the matches that have fired. This takes
 * the same steps, because drools-serialization-protobuf 10.1.0 does not run on Drools 10.2.0.
 */
class MarshallingTest {
  @ParameterizedTest
  @DisabledIf(
      value = "dev.corgi.kie.internal.line.session.PersistenceTest#hasMarshaller",
      disabledReason = "PersistenceTest uses the marshaller itself")
  @ValueSource(ints = {0, 3, 100})
  void marshallerFindsTheFiredMatchesAndTheSessionGoesOn(int firings) {
    KieBase base =
        build(
            PAIR
                + rule("sum", "$a : A() accumulate(B(x == $a.x, $id : id); $b : sum($id))")
                + rule("least", "$a : A() $b : B(id == $a.id) not A(id < $a.id)")
                + "rule branch when $a : A() if (x == 0) do[even] B(id == $a.id) then log.add(\"\""
                + " + $a); then[even] log.add(\"even\" + $a); end");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 4);
          session.fireAllRules(firings);
          ((InternalWorkingMemory) session).getLock();
          NodeMemories memories = ((ReteEvaluator) session).getNodeMemories();
          for (int id = 0; id < memories.length(); id++) {
            if (memories.peekNodeMemory(id) instanceof PathMemory path) {
              TupleImpl fired =
                  path.getOrCreateRuleAgendaItem().getRuleExecutor().getDormantMatches().getFirst();
              for (; fired != null; fired = fired.getNext()) {
                log.add(
                    "fired "
                        + ((InternalMatch) fired).getRule().getName()
                        + ((InternalMatch) fired).getObjects());
              }
            }
          }
          session.insert(new Fact.B(9, 1));
          session.fireAllRules();
          assertThat(Corgi.rules(session)).allMatch(rule -> rule.matcher() == Engine.PHREAK);
        };
    assertThat(run(base, Sessions.VERIFIED, script))
        .contains("pair A1B9")
        .containsExactlyInAnyOrderElementsOf(run(base, Sessions.PHREAK, script));
  }

  @Test
  void resetBringsAMarshalledSessionBack() {
    Twins.same(
        build(PAIR),
        (session, log) -> {
          fill(session, 2);
          session.fireAllRules(1);
          ((InternalWorkingMemory) session).getLock();
          ((StatefulKnowledgeSessionImpl) session).reset();
          session.setGlobal("log", log);
          fill(session, 4);
          session.fireAllRules();
        });
  }
}
