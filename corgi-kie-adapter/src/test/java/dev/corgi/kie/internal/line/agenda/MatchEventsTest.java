package dev.corgi.kie.internal.line.agenda;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;
import org.kie.internal.event.rule.RuleEventListener;
import org.kie.internal.event.rule.RuleEventManager;

/** Listeners hear of every match that goes or changes, whenever they were added. */
class MatchEventsTest {
  private static final int MATCHES = 4;

  @ParameterizedTest(name = "after {0} firings")
  @ValueSource(ints = {1, MATCHES})
  void ruleListenerHearsOfDeletedMatches(int firings) {
    List<String> heard =
        sameUnverified(
            build(PAIR),
            (session, log) -> {
              listen(session, log);
              session.delete(fireSome(session, firings));
              session.fireAllRules();
            });
    assertThat(heard).filteredOn(line -> line.startsWith("deleted")).hasSize(MATCHES);
  }

  @ParameterizedTest(name = "after {0} firings")
  @ValueSource(ints = {1, MATCHES})
  void lateRuleListenerHearsOfDeletedMatches(int firings) {
    List<String> heard =
        sameUnverified(
            build(PAIR),
            (session, log) -> {
              FactHandle shared = fireSome(session, firings);
              listen(session, log);
              session.delete(shared);
              session.fireAllRules();
            });
    assertThat(heard).filteredOn(line -> line.startsWith("deleted")).hasSize(MATCHES);
  }

  @Test
  void lateRuleListenerHearsOfUpdatedMatches() {
    List<String> heard =
        sameUnverified(
            build(PAIR),
            (session, log) -> {
              FactHandle shared = fireSome(session, MATCHES);
              listen(session, log);
              session.update(shared, session.getObject(shared));
              session.fireAllRules();
            });
    assertThat(heard).filteredOn(line -> line.startsWith("updated")).hasSize(MATCHES);
  }

  @Test
  void lateAgendaListenerHearsOfCancelledMatches() {
    List<String> heard =
        sameUnverified(
            build(PAIR),
            (session, log) -> {
              FactHandle shared = fireSome(session, 1);
              session.addEventListener(
                  new DefaultAgendaEventListener() {
                    @Override
                    public void matchCancelled(MatchCancelledEvent event) {
                      log.add("cancelled " + event.getMatch().getObjects());
                    }
                  });
              session.delete(shared);
              session.fireAllRules();
            });
    assertThat(heard).filteredOn(line -> line.startsWith("cancelled")).hasSize(MATCHES - 1);
  }

  /** Fires some matches, and returns the fact that all of them have. */
  private static FactHandle fireSome(KieSession session, int firings) {
    FactHandle shared = session.insert(new Fact.A(0, 0));
    for (int id = 0; id < MATCHES; id++) {
      session.insert(new Fact.B(id, 0));
    }
    session.fireAllRules(firings);
    return shared;
  }

  private static void listen(KieSession session, List<String> log) {
    ((RuleEventManager) session)
        .addEventListener(
            new RuleEventListener() {
              @Override
              public void onDeleteMatch(Match match) {
                log.add("deleted " + match.getObjects());
              }

              @Override
              public void onUpdateMatch(Match match) {
                log.add("updated " + match.getObjects());
              }
            });
  }
}
