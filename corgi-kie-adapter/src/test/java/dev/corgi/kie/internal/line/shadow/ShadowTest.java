package dev.corgi.kie.internal.line.shadow;

import static dev.corgi.kie.Twins.PAIR;
import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.fill;
import static dev.corgi.kie.Twins.rule;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact.A;
import dev.corgi.kie.Fact.B;
import dev.corgi.kie.Fact.C;
import dev.corgi.kie.Recorded;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import dev.corgi.kie.internal.recording.Recording;
import dev.corgi.kie.unit.Pairs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.drools.core.common.InternalFactHandle;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.session.StatefulKnowledgeSessionImpl;
import org.drools.ruleunits.api.RuleUnitInstance;
import org.drools.ruleunits.api.RuleUnitProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.conf.SequentialOption;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.StatelessKieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Shadow mode changes nothing, sees what differs, and raises no false alarm. */
class ShadowTest {
  private static final String LESS = rule("less", "$a : A() $b : B(id < $a.id)");

  @TempDir Path folder;

  private static void fillAndFire(KieSession session, List<String> log) {
    fill(session, 4);
    session.fireAllRules();
  }

  /** Asserts that a script logs what it does on stock Drools, and returns what was recorded. */
  private Recorded shadowed(KieBase base, BiConsumer<KieSession, List<String>> script) {
    assertThat(Twins.run(base, Recorded.shadow(folder), script))
        .isNotEmpty()
        .isEqualTo(Twins.run(base, Sessions.PHREAK, script));
    return Recorded.in(folder);
  }

  private static void assertAgrees(Recorded recorded, long matches) {
    assertThat(recorded.alarms()).isEmpty();
    assertThat(recorded.stops()).isEmpty();
    assertThat(recorded.sum("uncompared")).isZero();
    assertThat(recorded.sum("matches")).isEqualTo(matches);
  }

  @Test
  void countsMatchesFiringsAndPartialMatches() {
    String triple = rule("triple", "$a : A() $b : B() C(id == $a.id, x == $b.id)");
    Recorded rule =
        shadowed(
                build(triple),
                (session, log) -> {
                  session.insert(new C(1, 2));
                  fillAndFire(session, log);
                })
            .rule("triple");
    assertAgrees(rule, 1);
    assertThat(rule.sum("firings")).isEqualTo(1);
    assertThat(rule.sum("peakPartialMatches")).isEqualTo(4 * 4 + 1);
    assertThat(rule.sum("factsAtPeak")).isEqualTo(9);
    assertThat(rule.sum("phreakNanos")).isPositive();
    assertThat(rule.sum("corgiNanos")).isPositive();
    assertThat(rule.text()).contains("\"matcher\":\"CORGI\"", "\"takenByAuto\":true");
  }

  @Test
  void takesNoIdAndShowsNoListener() {
    String computing =
        rule(
            "computing",
            "$a : A() $b : Integer() from java.util.Arrays.asList($a.getId(), 7) accumulate(B(x =="
                + " $a.x); $n : count(1))");
    Recorded recorded =
        shadowed(
            build(computing),
            (session, log) -> {
              fillAndFire(session, log);
              InternalFactHandle next = (InternalFactHandle) session.insert(new C(0, 0));
              log.add(next.getId() + " " + next.getRecency());
              log.add(session.getRuleRuntimeEventListeners().size() + " listeners");
            });
    assertAgrees(recorded, 8);
  }

  /** The condition holds when it is first asked, which is by CORGI, and never again. */
  @Test
  void reportsTheFirstDifferenceByTypeAndId() {
    KieBase base =
        build(rule("fickle", "$a : A() $b : B() eval($b.getCounted() > 0 && $b.reads == 1)"));
    List<String> log =
        Twins.run(
            base,
            Recorded.shadow(folder),
            (session, own) -> {
              session.insert(new A(1234567, 7654321));
              session.insert(new B(2345678, 8765432));
              session.fireAllRules();
            });
    assertThat(log).as("Phreak decides").isEmpty();
    Recorded rule = Recorded.in(folder).rule("fickle");
    assertThat(rule.sum("differences")).isEqualTo(1);
    assertThat(rule.alarms())
        .singleElement()
        .asString()
        .contains("\"kind\":\"MADE\",\"phreak\":null,\"corgi\":[\"A#1\",\"B#2\"]");
    assertThat(rule.text()).doesNotContain("1234567", "7654321", "2345678", "8765432");
  }

  @Test
  void reportsAMatchThatOnlyOneWithdraws() {
    KieBase base =
        build(
            rule(
                "fickle", "$a : A() $b : B(x == $a.x) eval($b.getCounted() > 0 && $b.reads != 3)"));
    Twins.run(
        base,
        Recorded.shadow(folder),
        (session, own) -> {
          FactHandle a = session.insert(new A(0, 1));
          session.insert(new B(0, 1));
          session.fireAllRules();
          session.update(a, a.getObject());
          session.fireAllRules();
        });
    assertThat(Recorded.in(folder).alarms())
        .singleElement()
        .asString()
        .contains("\"kind\":\"WITHDRAWN\",\"phreak\":null,\"corgi\":[\"A#1\",\"B#2\"]");
  }

  @Test
  void findsPhreaksOrderPastTheLookahead() {
    Twins.run(
        build(rule("all", "$a : A() $b : B()")),
        Recorded.shadow(folder).lookahead(1),
        (session, log) -> {
          for (int round = 0; round < 3; round++) {
            fillAndFire(session, log);
          }
        });
    Recorded rule = Recorded.in(folder).rule("all");
    assertThat(rule.sum("differences")).isZero();
    assertThat(rule.sum("matches")).isEqualTo(12 * 12);
    assertThat(rule.alarms()).isEmpty();
    assertThat(rule.text()).contains("\"passedLookahead\":true");
  }

  /** The getter throws once, for CORGI, which asks first. */
  @Test
  void whatCorgiThrowsIsRecordedAndGoesNoFurther() {
    KieBase base =
        build(rule("risky", "$a : A() $b : B() eval($b.getRisky() == $a.getX())") + PAIR);
    B once = new B(9, 0);
    once.failures = 1;
    List<String> log =
        Twins.run(
            base,
            Recorded.shadow(folder),
            (session, own) -> {
              session.insert(once);
              fillAndFire(session, own);
            });
    assertThat(log).contains("risky A0B9").hasSize(20);
    Recorded recorded = Recorded.in(folder);
    assertThat(recorded.rule("risky").alarms())
        .singleElement()
        .asString()
        .contains("java.lang.ArithmeticException at dev.corgi.kie.Fact.getRisky");
    assertThat(recorded.rule("risky").text()).doesNotContain(": risky");
    assertAgrees(recorded.rule("pair"), 10);
  }

  @Test
  void ruleThatCorgiCannotRunIsTimedAndRefusesNothing() {
    String calling = "query q(int n) B(id == n) end\n" + rule("calling", "$a : A($b : id) ?q($b;)");
    Recorded rule = shadowed(build(calling), ShadowTest::fillAndFire).rule("calling");
    assertThat(rule.text()).contains("\"matcher\":\"PHREAK\",\"reason\":\"it calls a query with ?");
    assertThat(rule.sum("compared")).isZero();
    assertThat(rule.sum("uncomparedNanos")).isPositive();
  }

  @Test
  void callOfAQueryIsReportedAsNotCompared() {
    String calling =
        "query q(int n) B(id == n) end\n" + Twins.anyOrder("calling", "$a : A($b : id) q($b;)");
    Recorded rule = shadowed(build(calling), ShadowTest::fillAndFire).rule("calling");
    assertThat(rule.stops()).singleElement().asString().contains("calls of a query");
    assertThat(rule.alarms()).isEmpty();
  }

  @Test
  void comparesTheRowsOfQueries() {
    KieBase base = build("query q(int n) $a : A(x == n) (B(id < $a.id) or B(id > $a.id)) end");
    Recorded recorded =
        shadowed(
            base,
            (session, log) -> {
              for (int round = 1; round <= 2; round++) {
                fill(session, 2);
                log.add("rows " + session.getQueryResults("q", 0).size());
              }
            });
    assertAgrees(recorded, 1 + 4);
  }

  @Test
  void followsAnUpdateThatThePatternDoesNotWatch() {
    Recorded recorded =
        shadowed(
            build(LESS),
            (session, log) -> {
              List<FactHandle> bs =
                  IntStream.range(0, 3).mapToObj(id -> session.insert(new B(id, 0))).toList();
              session.insert(new A(5, 0));
              session.fireAllRules();
              session.update(bs.get(1), bs.get(1).getObject(), "x");
              session.insert(new A(6, 0));
              session.fireAllRules();
            });
    assertAgrees(recorded, 6);
  }

  @Test
  void beginsAnewAfterAReset() {
    Recorded recorded =
        shadowed(
            build(PAIR),
            (session, log) -> {
              fillAndFire(session, log);
              ((StatefulKnowledgeSessionImpl) session).reset();
              session.setGlobal("log", log);
              fillAndFire(session, log);
            });
    assertAgrees(recorded, 16);
  }

  @Test
  void changeOfRulesStopsOnlyThoseThatItTouches() {
    String other = rule("other", "$b : B() $a : A(id < $b.id)");
    String added = rule("added", "$a : C() $b : B(id == $a.id)");
    List<List<String>> logs = new ArrayList<>();
    for (Settings settings : List.of(Sessions.PHREAK, Recorded.shadow(folder))) {
      KieBase base = build(PAIR + rule("less", "$a : A() $b : B(x < $a.x)") + other);
      logs.add(
          Twins.run(
              base,
              settings,
              (session, log) -> {
                fillAndFire(session, log);
                fill(session, 2);
                base.removeRule("twins", "less");
                ((InternalKnowledgeBase) base).addPackages(build(added).getKiePackages());
                session.insert(new C(1, 0));
                session.fireAllRules();
              }));
    }
    assertThat(logs.get(1)).isEqualTo(logs.get(0));
    Recorded recorded = Recorded.in(folder);
    assertThat(recorded.alarms()).isEmpty();
    assertThat(recorded.rule("pair").stops())
        .singleElement()
        .asString()
        .containsAnyOf("a change of rules", "or removed");
    assertAgrees(recorded.rule("other"), 13);
    assertAgrees(recorded.rule("added"), 2);
  }

  @Test
  void eventInCloudModeStopsTheComparison() {
    Recorded recorded =
        shadowed(build("declare A @role(event) end\n" + PAIR), ShadowTest::fillAndFire);
    assertThat(recorded.alarms()).isEmpty();
    assertThat(recorded.text()).containsAnyOf("out of turn", "\"matcher\":\"PHREAK\"");
  }

  @Test
  void statelessSessionsOnManyThreadsAddUp() {
    String grow = "rule grow salience 1 when A(id == 0) then insert(new B(2, 0)); end\n";
    KieBase base =
        build(
            PAIR + rule("same", "$a : A(id >= 0) $b : B(x == $a.x)") + grow, SequentialOption.YES);
    IntStream.range(0, 20)
        .parallel()
        .forEach(
            i -> {
              StatelessKieSession session = base.newStatelessKieSession();
              session.setGlobal("log", new ArrayList<>());
              Corgi.with(
                  Recorded.shadow(folder),
                  () -> {
                    session.execute(List.of(new A(0, 0), new B(0, 0), new B(1, 1)));
                    return i;
                  });
            });
    Recorded recorded = Recorded.in(folder);
    assertThat(recorded.text()).contains("\"sessions\":{\"shadow\":20}");
    assertAgrees(recorded, 20 * 4);
  }

  @Test
  void followsARuleUnit() {
    Pairs unit = new Pairs();
    try (RuleUnitInstance<Pairs> instance =
        Corgi.with(
            Recorded.shadow(folder), () -> RuleUnitProvider.get().createRuleUnitInstance(unit))) {
      for (int id = 0; id < 4; id++) {
        unit.getLefts().add(id);
        unit.getRights().add(id);
      }
      instance.fire();
    }
    assertThat(unit.getLog()).hasSize(3);
    assertAgrees(Recorded.in(folder), 3);
  }

  @Test
  void recordsUnannouncedChangesWithAndWithoutAShadow() {
    for (Settings settings : List.of(Sessions.CORGI, Sessions.CORGI.shadow())) {
      Path own = folder.resolve(settings == Sessions.CORGI ? "alone" : "shadowed");
      Twins.run(
          build(rule("above", "$a : A() $b : B(x != $a.x)")),
          settings.report(own),
          (session, log) -> {
            B b = new B(0, 1);
            session.insert(b);
            session.insert(new A(0, 0));
            session.fireAllRules();
            b.setX(2);
            session.insert(new A(1, 0));
            session.fireAllRules();
          });
      assertThat(Recorded.in(own).rule("above").text())
          .containsPattern("\"unannounced\":\\[\"\\S*x\"");
    }
  }

  @Test
  void folderThatCannotBeWrittenCostsNothing() throws IOException {
    Path below = Files.writeString(folder.resolve("file"), "mine").resolve("below");
    assertThat(Twins.run(build(PAIR), Recorded.shadow(below), ShadowTest::fillAndFire)).hasSize(8);
    Recording.writeAll();
    assertThat(folder.resolve("file")).hasContent("mine");
  }
}
