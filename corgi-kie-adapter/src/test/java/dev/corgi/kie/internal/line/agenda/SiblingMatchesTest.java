package dev.corgi.kie.internal.line.agenda;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.fill;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static dev.corgi.kie.Twins.sameUnverified;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;

/** Matches that differ in their last fact alone each keep their own facts. */
class SiblingMatchesTest {
  private static final String PAIRS = "$a : A() $b : B(id != $a.id)";

  @Test
  void matchesThatAListenerKeepsStayAsTheyFired() {
    List<String> kept =
        sameUnverified(
            build(rule("r", PAIRS)),
            (session, log) -> {
              List<Match> matches = new ArrayList<>();
              session.addEventListener(
                  new DefaultAgendaEventListener() {
                    @Override
                    public void afterMatchFired(AfterMatchFiredEvent event) {
                      matches.add(event.getMatch());
                    }
                  });
              fill(session, 70);
              session.fireAllRules();
              matches.forEach(match -> log.add(match.getObjects().toString()));
            });
    assertThat(kept).hasSize(2 * 70 * 69).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(ints = {10_000, 1})
  void aChangeAmongThemIsFollowed(int lookahead) {
    KieBase base =
        build(
            """
            rule r when %s then
              log.add("" + $a + $b);
              if ($b.getId() == 40 && $a.getId() %% 9 == 0) { insertLogical("for " + $a); }
            end
            """
                .formatted(PAIRS));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 70);
          session.fireAllRules(1000);
          for (Object fact : List.copyOf(session.getObjects(Fact.class::isInstance))) {
            if (List.of("A9", "A63", "B20", "B50").contains(fact.toString())) {
              session.delete(session.getFactHandle(fact));
            }
          }
          session.fireAllRules();
          session.getObjects(String.class::isInstance).stream()
              .map(String::valueOf)
              .sorted()
              .forEach(log::add);
        };
    assertThat(run(base, Sessions.CORGI.lookahead(lookahead), script))
        .contains("for A18")
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }
}
