package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.onCorgi;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static dev.corgi.kie.Twins.sameUnverified;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCancelledEvent;
import org.kie.api.runtime.KieSession;

/**
 * Loops in which a firing cancels the rest of its batch, so that most rows are never wanted. Each
 * is disturbed in some way, and must fire in Phreak's order.
 */
class CancelledBatchesTest {
  private static final int GUESTS = 60;

  private static void load(KieSession session) {
    for (int id = 0; id < GUESTS; id++) {
      session.insert(new Fact.B(id, id % 3));
    }
    session.insert(new Fact.A(0, 0));
    session.insert(new Fact.C(-1, 0));
  }

  private static Fact guest(KieSession session, int id) {
    return session.getObjects().stream()
        .filter(fact -> fact instanceof Fact.B guest && guest.getId() == id)
        .map(Fact.class::cast)
        .findFirst()
        .orElseThrow();
  }

  private static void update(KieSession session, Fact fact, String... properties) {
    session.update(session.getFactHandle(fact), fact, properties);
  }

  private static List<BiConsumer<KieSession, List<String>>> disturbances() {
    return List.of(
        (session, log) -> {},
        (session, log) -> session.insert(new Fact.B(GUESTS, 1)),
        (session, log) -> session.delete(session.getFactHandle(guest(session, 31))),
        (session, log) -> update(session, guest(session, 28), "x"),
        (session, log) -> update(session, guest(session, 28), "risky"),
        (session, log) -> guest(session, 28).setX(5),
        (session, log) -> session.insert(new Fact.C(28, -1)),
        (session, log) -> session.getAgenda().getAgendaGroup("MAIN").clear(),
        (session, log) ->
            session.addEventListener(
                new DefaultAgendaEventListener() {
                  @Override
                  public void matchCancelled(MatchCancelledEvent event) {
                    log.add("cancelled " + event.getMatch().getObjects());
                  }
                }));
  }

  /** Seats five guests, the last from a lazy batch that is still open afterwards. */
  private static void sameAfterALazyBatch(
      String conditions, Settings settings, BiConsumer<KieSession, List<String>> rest) {
    String rules =
        """
        rule seat when $a : A($n : x) %s not C(id == $b.id) then
          log.add("" + $n + $b);
          if ($n < 4) { modify($a) { setX($n + 1) } }
        end
        """
            .formatted(conditions);
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          load(session);
          session.fireAllRules(5);
          rest.accept(session, log);
          session.fireAllRules();
        };
    List<String> expected = run(build(rules), Sessions.PHREAK, script);
    assertThat(onCorgi(build(rules), settings, script)).hasSizeGreaterThan(5).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"default", "large", "small"})
  void clearedMatchesStayAwayUnderEachTuning(String tuning) {
    String rules =
        rule("idle", "$a : A() C() $b : B()").replace(" when", " agenda-group \"g\" when")
            + rule("busy", "$a : A() $b : B(id == $a.id)");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Fact.C shared = new Fact.C(0, 0);
          session.insert(shared);
          Twins.fill(session, 4);
          session.getAgenda().getAgendaGroup("g").clear();
          session.fireAllRules();
          session.update(session.getFactHandle(shared), shared);
          session.getAgenda().getAgendaGroup("g").setFocus();
          session.fireAllRules();
        };
    Settings early =
        Sessions.corgiWith(Map.of("corgi.lookahead", "1", "corgi.internal.tuning", tuning));

    assertThat(onCorgi(build(rules), early, script))
        .containsExactlyInAnyOrderElementsOf(run(build(rules), Sessions.PHREAK, script))
        .hasSize(4);
  }

  @Test
  void newRuleSharesTheNodesOfALazyBatch() {
    sameAfterALazyBatch(
        "$b : B(id % 5 == $n)",
        Sessions.CORGI,
        (session, log) -> {
          ((InternalKnowledgeBase) session.getKieBase())
              .addPackages(
                  build(rule("also", "$a : A($n : x) $b : B(id % 5 == $n)")).getKiePackages());
          session.fireAllRules();
          // Drools gives a new rule its facts in the order of their hashes.
          log.subList(log.size() - GUESTS / 5, log.size()).sort(null);
        });
  }

  @Test
  void earlierNodeOverflowsUnderALazyBatch() {
    sameAfterALazyBatch(
        "C(x == 0) $c : C(id == -1) $b : B(id % 5 == $n, $c.id < 0)",
        Sessions.CORGI.lookahead(20),
        (session, log) -> {
          IntStream.range(0, 300).forEach(id -> session.insert(new Fact.C(100 + id, 0)));
          session.fireAllRules();
          log.sort(null);
        });
  }

  @Test
  void manyFirstFactsOfANotMeetTheRowsOfALazyBatch() {
    KieBase base =
        build(
            """
            rule seat when $a : A($n : x) B(id == $n) $b : B(id % 5 == $n) not C(id == $b.id) then
              log.add("" + $n + $b);
              if ($n < 4) { modify($a) { setX($n + 1) } }
              if (log.size() == 5) { for (int id = 20; id < 40; id++) { insert(new C(id, 0)); } }
            end
            """);
    List<String> fired =
        sameUnverified(
            base,
            (session, log) -> {
              IntStream.range(0, GUESTS).forEach(id -> session.insert(new Fact.B(id, 0)));
              session.insert(new Fact.A(0, 0));
              session.fireAllRules();
            });
    assertThat(fired).hasSize(4 + 8);
  }

  @Test
  void keyWhoseHashChangesStaysWhereItWasFiled() {
    KieBase base =
        build(
            """
            declare Ticket number : int @key end
            declare Guest id : int  ticket : Ticket end
            declare Ban ticket : Ticket end
            rule invite salience 1 when $b : B() then
              insert(new Guest($b.getId(), new Ticket($b.getId())));
            end
            rule seat when $a : A($n : x) B(id == $n)
              $g : Guest(id % 5 == $n, $t : ticket) not Ban(ticket == $t)
            then
              log.add($n + " " + $g.getId());
              if ($n < 4) { modify($a) { setX($n + 1) } }
              if (log.size() == 5) {
                for (Object other : drools.getKieRuntime().getObjects()) {
                  if (other instanceof Guest && ((Guest) other).getId() == 34) {
                    ((Guest) other).getTicket().setNumber(99);
                    insert(new Ban(((Guest) other).getTicket()));
                  }
                }
              }
            end
            """);
    List<String> fired =
        sameUnverified(
            base,
            (session, log) -> {
              load(session);
              session.fireAllRules();
            });
    assertThat(fired).contains("4 34");
  }

  @Test
  void conditionThatThrowsOnceIsHeard() {
    KieBase base =
        build(
            """
            rule seat when $a : A($n : x, x < 30) C(x == $n) $b : B(risky < 9 + $n) then
              log.add("" + $n + $b);
              if ($n == 5) { $b.failures = 1; }
              insert(new C($b.getId(), $n + 1));
              modify($a) { setX($n + 1) }
            end
            """);
    List<String> fired =
        sameUnverified(
            base,
            (session, log) -> {
              load(session);
              assertThatThrownBy(session::fireAllRules).hasRootCauseMessage("risky");
            });
    assertThat(fired).hasSize(6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$b : B(x < 9 + $n) not C(id == $b.id)",
        "$b : B(x != $n % 3) not C(id == $b.id) eval($b.getX() < 4) exists B(x == $b.x)",
        "$b : B(x == $n % 3, id > $n)"
      })
  void firesAsPhreak(String conditions) {
    KieBase base =
        build(
            """
            rule idle agenda-group "other" when C(id == -2) then end
            rule seat when $a : A($n : x, x < 30) C(x == $n) %s then
              log.add("" + $n + $b);
              if ($n %% 7 != 6 || log.size() %% 5 == 0) {
                insert(new C($b.getId(), $n + 1));
                modify($a) { setX($n + 1) }
              }
            end
            """
                .formatted(conditions));
    for (BiConsumer<KieSession, List<String>> disturbance : disturbances()) {
      // The fifth firing cancels its batch. The seventh leaves it, and so a second match is wanted.
      for (int firings : new int[] {5, 7}) {
        List<String> fired =
            sameUnverified(
                base,
                (session, log) -> {
                  session.addEventListener(
                      new DefaultAgendaEventListener() {
                        @Override
                        public void afterMatchFired(AfterMatchFiredEvent event) {
                          if (log.size() == firings) {
                            disturbance.accept(session, log);
                          }
                        }
                      });
                  load(session);
                  session.fireAllRules();
                });
        assertThat(fired).hasSizeGreaterThanOrEqualTo(firings);
      }
    }
  }
}
