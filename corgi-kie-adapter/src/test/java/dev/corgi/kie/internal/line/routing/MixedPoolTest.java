package dev.corgi.kie.internal.line.routing;

import static dev.corgi.kie.Twins.PAIR;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.PathMemory;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** A first pattern that rules on CORGI share with rules on Phreak. */
class MixedPoolTest {
  /** The rules whose names begin with a p are on Phreak. */
  private static final Settings MIXED = Sessions.CORGI.allowFallback(true).rulesOnPhreak("p-*");

  private static final String OTHER = rule("p-other", "$a : A() $b : C(x == $a.x)");

  /** No two begin alike, but for the last pair, which goes one way. */
  private static final List<List<String>> ENDINGS =
      List.of(
          List.of(""),
          List.of("B(x == $a.x)"),
          List.of("B(x > $a.x) not C()"),
          List.of("not C(x == $a.x)"),
          List.of("not (C(x < $a.x) and B(x != $a.x))"),
          List.of("exists (B(x <= $a.x) and C(x != $a.x))"),
          List.of("Long() from accumulate(B(x < $a.x), count(1))"),
          List.of("eval($a.getX() > 0)"),
          List.of("C(x >= $a.x) B(x == $a.x)", "C(x >= $a.x) not B(x == $a.x)"));

  /** The order in which eager rules were queued decides which group ends up in focus. */
  private static final List<String> ATTRIBUTES =
      List.of("", "salience 1", "no-loop", "agenda-group \"g%d\" auto-focus");

  @Test
  void buildsNoSegmentsForTheRulesOnCorgi() {
    KieBase base = build(PAIR + OTHER);
    run(
        base,
        MIXED,
        (session, log) -> {
          Twins.fill(session, 1);
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
          assertThat(log).containsExactly("pair A0B0", "p-other A0C0");
          assertThat(pathOf("pair", session).getSegmentMemories()).containsOnlyNulls();
          assertThat(Corgi.matches(session, "p-other")).hasSize(1);
        });
  }

  private static PathMemory pathOf(String rule, KieSession session) {
    InternalKnowledgeBase base = (InternalKnowledgeBase) session.getKieBase();
    return ((ReteEvaluator) session)
        .getNodeMemory(base.getReteooBuilder().getTerminalNodes("twins." + rule)[0]);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void firesAsPhreakAndInItsOrder(int seed) {
    String rules = rules(new Random(seed));
    // An event has Phreak evaluate its rules at once.
    KieBase base =
        seed % 2 == 0
            ? build(rules)
            : build("declare B @role(event) end\n" + rules, EventProcessingOption.STREAM);
    for (int script = 0; script < 12; script++) {
      assertSame(base, edits(script, session -> {}));
      assertSame(base, edits(script, Sessions::restage));
      assertSame(base, edits(script, MixedPoolTest::reset));
      assertSame(
          base,
          edits(
              script,
              session -> {
                Sessions.restage(session);
                reset(session);
              }));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void followsAChangeOfRules(boolean afterReset) {
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Twins.fill(session, 1);
          session.insert(new Fact.C(0, 0));
          session.fireAllRules();
          if (afterReset) {
            reset(session);
          }
          InternalKnowledgeBase base = (InternalKnowledgeBase) session.getKieBase();
          base.removeRule("twins", "pair");
          session.insert(new Fact.A(1, 0));
          session.insert(new Fact.C(1, 0));
          session.fireAllRules();
          base.addPackages(build(PAIR).getKiePackages());
          session.insert(new Fact.B(1, 0));
          session.fireAllRules();
        };
    // An added rule meets the facts in the order of their identity hashes.
    assertThat(run(build(PAIR + OTHER), MIXED, script))
        .contains("p-other A1C1", "pair A1B1")
        .containsExactlyInAnyOrderElementsOf(run(build(PAIR + OTHER), Sessions.PHREAK, script));
  }

  private static void assertSame(KieBase base, BiConsumer<KieSession, List<String>> script) {
    // Phreak itself throws at some deletes of events.
    BiConsumer<KieSession, List<String>> caught =
        (session, log) -> {
          try {
            script.accept(session, log);
          } catch (RuntimeException e) {
            log.add(e.getClass().getName());
          }
        };
    assertThat(run(base, MIXED, caught)).isEqualTo(run(base, Sessions.PHREAK, caught));
  }

  private static void reset(KieSession session) {
    Object log = session.getGlobal("log");
    ((StatefulKnowledgeSessionImpl) session).reset();
    session.setGlobal("log", log);
  }

  private static String rules(Random random) {
    List<List<String>> families = new ArrayList<>(ENDINGS);
    Collections.shuffle(families, random);
    StringBuilder rules = new StringBuilder();
    int number = 0;
    for (List<String> family : families) {
      String engine = random.nextBoolean() ? "p-" : "c-";
      for (String ending : family) {
        String name = engine + number++;
        // Without no-loop, a rule of one pattern gets a node of its own.
        String attributes =
            ending.isEmpty() ? "no-loop" : ATTRIBUTES.get(random.nextInt(ATTRIBUTES.size()));
        rules.append(
            """
            rule "%s" %s when $a : A(x < 3) @watch(x) %s
            then log.add("%s " + drools.getMatch().getObjects()); end
            """
                .formatted(name, attributes.formatted(number), ending, name));
      }
    }
    return rules.toString();
  }

  /** Fires only some matches at times, so that the rules are at different points of the changes. */
  private static BiConsumer<KieSession, List<String>> edits(int seed, Consumer<KieSession> midway) {
    return (session, log) -> {
      Random random = new Random(seed);
      List<Fact> facts = new ArrayList<>();
      for (int id = 0; id < 3; id++) {
        facts.addAll(List.of(new Fact.A(id, id), new Fact.B(id, id), new Fact.C(id, id)));
      }
      for (int round = 0; round < 30; round++) {
        for (int n = random.nextInt(6); n > 0; n--) {
          edit(session, facts.get(random.nextInt(facts.size())), random);
        }
        if (round == 2 * seed) {
          session.fireAllRules(match -> false, 0);
          midway.accept(session);
        }
        log.add(session.fireAllRules(random.nextBoolean() ? -1 : random.nextInt(4)) + " fired");
      }
    };
  }

  private static void edit(KieSession session, Fact fact, Random random) {
    FactHandle handle = session.getFactHandle(fact);
    if (handle == null) {
      session.insert(fact);
    } else if (random.nextBoolean()) {
      session.delete(handle);
    } else {
      fact.setX(random.nextInt(4));
      session.update(handle, fact, "x");
    }
  }
}
