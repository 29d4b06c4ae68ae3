package dev.corgi.kie.internal.line.session;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatelessKnowledgeSessionImpl;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieServices;
import org.kie.api.command.Command;
import org.kie.api.command.KieCommands;
import org.kie.api.runtime.ExecutionResults;
import org.kie.api.runtime.StatelessKieSession;

class StatelessSessionTest {
  private static final KieCommands COMMANDS = KieServices.get().getCommands();

  /** Before Drools 10 the KieBase gives CORGI's stateless session, and this tests that. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void batchGivesTheResultsOfDroolsOwnSession(boolean firesItself) {
    InternalKnowledgeBase base = (InternalKnowledgeBase) build(PAIR);
    StatelessKieSession given = base.newStatelessKieSession();
    StatelessKieSession stock = new StatelessKnowledgeSessionImpl(base, null);

    assertThat(given.getClass() != stock.getClass()).isEqualTo(DroolsVersion.isBefore(10, 0));
    assertThat(results(given, Sessions.CORGI, firesItself))
        .contains("pair")
        .isEqualTo(results(stock, Sessions.PHREAK, firesItself));
  }

  private static String results(
      StatelessKieSession session, Settings settings, boolean firesItself) {
    List<Command<?>> batch = new ArrayList<>();
    batch.add(COMMANDS.newSetGlobal("log", new ArrayList<String>(), true));
    batch.add(COMMANDS.newInsert(new Fact.A(1, 1), "a"));
    batch.add(COMMANDS.newInsertElements(List.of(new Fact.B(2, 1), new Fact.B(3, 1))));
    if (firesItself) {
      batch.add(COMMANDS.newFireAllRules(1));
    }
    ExecutionResults results =
        Corgi.with(settings, () -> session.execute(COMMANDS.newBatchExecution(batch)));
    return new TreeMap<>(results.getResults()) + " " + results.getFactHandle("a").getClass();
  }
}
