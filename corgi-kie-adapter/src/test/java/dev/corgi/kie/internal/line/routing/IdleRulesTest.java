package dev.corgi.kie.internal.line.routing;

import static dev.corgi.kie.Twins.PAIR;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static dev.corgi.kie.Twins.same;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.NodeMemories;
import org.drools.core.common.ReteEvaluator;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Rules whose later patterns get facts while the first has none. */
class IdleRulesTest {
  private static final String NESTED =
      rule("nested", "$a : A() $b : B() exists (C(x == $a.x) and B(x == $a.x))");
  private static final String APART = rule("apart", "$a : C() $b : B(x == $a.x)");

  @Test
  void haveNoSegmentsUntilTheFirstPatternGetsAFact() {
    String onPhreak = "rule other @matcher(\"phreak\") when $a : A() C(x == $a.x) then end\n";
    run(
        build(PAIR + onPhreak),
        Sessions.CORGI,
        (session, log) -> {
          session.insert(new Fact.B(0, 0));
          session.fireAllRules();
          assertThat(segments(session)).isZero();
          session.insert(new Fact.A(0, 0));
          session.fireAllRules();
          assertThat(segments(session)).isPositive();
          assertThat(log).containsExactly("pair A0B0");
        });
  }

  @Test
  void haveNoSegmentsWhereAllRulesOfTheFirstPatternAreOnCorgi() {
    run(
        build(PAIR + NESTED + APART),
        Sessions.CORGI,
        (session, log) -> {
          Twins.fill(session, 1);
          session.fireAllRules();
          assertThat(segments(session)).isZero();
          assertThat(log).containsExactly("pair A0B0");
        });
  }

  /** Each step links or unlinks a rule. The segments are built before any one of them. */
  @Test
  void keepTheirLinksWhenDroolsGetsItsSegments() {
    KieBase base =
        build(
            PAIR
                + NESTED
                + rule("absent", "$a : A() $b : B(x == $a.x) not C()")
                + rule("unpaired", "$a : A() $b : B() not (B(x == $a.x) and C(x == $b.x))"));
    List<Fact> toggled =
        List.of(new Fact.B(0, 0), new Fact.A(0, 0), new Fact.C(0, 0), new Fact.A(1, 0));
    int[] steps = {0, 1, 2, 3, 2, 0, 2, 0, 1, 3, 2, 1};
    for (int step = 0; step < 2 * steps.length; step++) {
      int handOver = step;
      same(
          base,
          (session, log) -> {
            for (int half = 0; half < 2 * steps.length; half++) {
              Fact fact = toggled.get(steps[half / 2]);
              if (half == handOver) {
                Sessions.restage(session);
              }
              if (half % 2 == 1) {
                log.add(session.fireAllRules() + " fired");
              } else if (session.getFactHandle(fact) == null) {
                session.insert(fact);
              } else {
                session.delete(session.getFactHandle(fact));
              }
            }
          });
    }
  }

  @Test
  void leaveTheOrderOfARuleThatSharesTheirJoinAsOnPhreak() {
    String join = "$a : A() $b : B()";
    same(
        build("rule idle agenda-group \"g\" when " + join + " then end\n" + rule("busy", join)),
        (session, log) -> {
          FactHandle shared = session.insert(new Fact.B(0, 0));
          session.insert(new Fact.A(0, 0));
          session.getAgenda().getAgendaGroup("g").setFocus();
          session.fireAllRules();
          session.insert(new Fact.A(1, 0));
          session.fireAllRules();
          session.insert(new Fact.A(2, 0));
          session.fireAllRules();
          for (int round = 0; round < 2; round++) {
            session.update(shared, session.getObject(shared));
            session.fireAllRules();
          }
        });
  }

  @Test
  void followChangesToTheFactsThatWait() {
    same(
        build(PAIR + NESTED),
        (session, log) -> {
          FactHandle gone = session.insert(new Fact.B(0, 0));
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
          session.delete(gone);
          session.fireAllRules();
          Fact moved = new Fact.B(1, 1);
          FactHandle handle = session.insert(moved);
          session.fireAllRules();
          moved.setX(0);
          session.update(handle, moved);
          session.insert(new Fact.A(0, 0));
          session.fireAllRules();
        });
  }

  @Test
  void forgetThoseFactsAtAReset() {
    same(
        build(PAIR + APART),
        (session, log) -> {
          session.insert(new Fact.B(0, 0));
          session.fireAllRules();
          ((StatefulKnowledgeSessionImpl) session).reset();
          session.setGlobal("log", log);
          session.insert(new Fact.A(1, 0));
          session.fireAllRules();
          session.insert(new Fact.B(1, 0));
          session.fireAllRules();
        });
  }

  /**
   * Its parameter is left open, because the class of a tuple differs between versions of Drools.
   */
  private static <T> Consumer<T> count(int[] tuples) {
    return tuple -> tuples[0]++;
  }

  @Test
  void canBeRemovedAndAddedAgain() {
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          FactHandle handle = session.insert(new Fact.B(0, 0));
          session.insert(new Fact.B(1, 0));
          session.fireAllRules();
          InternalKnowledgeBase base = (InternalKnowledgeBase) session.getKieBase();
          base.removeRule("twins", "pair");
          int[] tuples = {0};
          ((InternalFactHandle) handle).forEachRightTuple(count(tuples));
          log.add(tuples[0] + " tuples");
          base.addPackages(build(PAIR).getKiePackages());
          session.delete(handle);
          session.insert(new Fact.A(0, 0));
          session.fireAllRules();
        };
    assertThat(Twins.onCorgi(build(PAIR + APART), script))
        .contains("pair A0B1")
        .isEqualTo(run(build(PAIR + APART), Sessions.PHREAK, script));
  }

  @Test
  void onPhreakTakeEventsInTheirOrder() {
    KieBase base = build("declare B @role(event) end " + PAIR, EventProcessingOption.STREAM);
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          IntStream.range(0, 3).forEach(id -> session.insert(new Fact.B(id, 0)));
          session.insert(new Fact.A(0, 0));
          session.fireAllRules();
        };
    assertThat(run(base, Sessions.CORGI.allowFallback(true), script))
        .hasSize(3)
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }

  private static long segments(KieSession session) {
    NodeMemories memories = ((ReteEvaluator) session).getNodeMemories();
    return IntStream.range(0, memories.length())
        .mapToObj(memories::peekNodeMemory)
        .filter(memory -> memory != null && memory.getSegmentMemory() != null)
        .count();
  }
}
