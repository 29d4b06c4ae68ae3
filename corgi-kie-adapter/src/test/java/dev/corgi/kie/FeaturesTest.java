package dev.corgi.kie;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.unit.Pairs;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.drools.decisiontable.InputType;
import org.drools.decisiontable.SpreadsheetCompiler;
import org.drools.ruleunits.api.RuleUnitInstance;
import org.drools.ruleunits.api.RuleUnitProvider;
import org.drools.ruleunits.impl.AbstractRuleUnitInstance;
import org.drools.template.ObjectDataCompiler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.conf.SequentialOption;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.MatchCreatedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.StatelessKieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Row;
import org.kie.api.runtime.rule.ViewChangedEventListener;

/** Ways to write and run rules that the cases and the differential test do not reach. */
class FeaturesTest {
  private static void fillAndFire(KieSession session, List<String> log) {
    fill(session, 4);
    session.fireAllRules();
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void statelessSessionInSequentialMode(Compiler compiler) {
    KieBase base =
        compiler.build(
            HEADER
                + PAIR
                + "rule change salience 1 when $a : A(id == 0) B(id == $a.id) then $a.setX(1);"
                + " insert(new B(9, 1)); end\n"
                + rule("late", "$a : A() $b : B(x != $a.x)"),
            SequentialOption.YES);
    Function<Settings, List<String>> run =
        settings ->
            Corgi.with(
                settings,
                () -> {
                  List<String> log = new ArrayList<>();
                  StatelessKieSession session = base.newStatelessKieSession();
                  session.setGlobal("log", log);
                  session.execute(
                      List.of(
                          new Fact.A(0, 0), new Fact.A(1, 1), new Fact.B(0, 0), new Fact.B(1, 1)));
                  return log;
                });
    assertThat(run.apply(Sessions.VERIFIED)).isNotEmpty().isEqualTo(run.apply(Sessions.PHREAK));
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void namedConsequenceWithoutCondition(Compiler compiler) {
    same(
        compiler.build(
            HEADER
                + "rule r when $a : A() $b : B(x == $a.x) do[early] B(id > $b.id) then"
                + " log.add(\"late \" + $a + $b); then[early] log.add(\"early \" + $a + $b); end"),
        FeaturesTest::fillAndFire);
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void conditionalConsequencesFireBeforeTheRestOfTheirRule(Compiler compiler) {
    List<String> fired =
        same(
            compiler.build(
                HEADER
                    + """
                    rule r when $a : A() if (x == 0) do[even] else if (id > 1) do[odd]
                      $b : B(x == $a.x) if (id > 1) do[far]
                    then log.add("main " + $a + $b);
                    then[even] log.add("even " + $a);
                    then[odd] log.add("odd " + $a);
                    then[far] log.add("far " + $a + $b);
                    end
                    """),
            (session, log) -> {
              fill(session, 4);
              session.fireAllRules(1);
              for (Object fact : List.copyOf(session.getObjects())) {
                if (fact.toString().equals("A2")) {
                  session.delete(session.getFactHandle(fact));
                }
              }
              session.fireAllRules();
              session.insert(new Fact.A(5, 1));
              session.fireAllRules();
            });
    assertThat(fired)
        .contains("even A0", "odd A5", "far A5B3", "main A5B1")
        .doesNotContain("odd A1");
  }

  @Test
  void filterSeesTheLastMatchOfARuleThatIsPastTheFireLimit() {
    // Drools counts a rule's firings against the limit without those of the rules before it.
    same(
        build("rule first salience 1 when A(id == 0) then end\n" + PAIR),
        (session, log) -> {
          fill(session, 2);
          session.fireAllRules();
          session.insert(new Fact.A(0, 0));
          for (int id = 2; id < 5; id++) {
            session.insert(new Fact.A(id, 1));
          }
          int[] asked = {0};
          session.fireAllRules(match -> log.add("asked") && ++asked[0] <= 2, 2);
        });
  }

  @Test
  void enabledAndDates() {
    String when =
        " when $a : A() $b : B(x == $a.x) then log.add(drools.getRule().getName() + $a + $b);"
            + " end\n";
    assertThat(
            same(
                build(
                    "rule off enabled false"
                        + when
                        + "rule past date-expires \"01-Jan-2001\""
                        + when
                        + "rule future date-effective \"01-Jan-2901\""
                        + when
                        + "rule some enabled ($a.id == 1)"
                        + when),
                FeaturesTest::fillAndFire))
        .hasSize(2)
        .allMatch(line -> line.startsWith("someA1"));
  }

  @Test
  void decisionTable() {
    String table =
        """
        RuleSet,twins
        Import,"dev.corgi.kie.Fact.A,dev.corgi.kie.Fact.B"
        Variables,java.util.List log

        RuleTable pairs
        CONDITION,CONDITION,ACTION
        $a : A,$b : B,
        x == $param,id > $a.id + $param,"log.add(""$param"" + $a + $b);"
        x,gap,name
        0,0,near
        1,1,far
        """;
    same(
        Compiler.CLASSIC.build(
            new SpreadsheetCompiler()
                .compile(
                    new ByteArrayInputStream(table.getBytes(StandardCharsets.UTF_8)),
                    InputType.CSV)),
        FeaturesTest::fillAndFire);
  }

  @Test
  void template() {
    String template =
        "template header\ngap\n\n"
            + HEADER
            + "\ntemplate \"t\"\n"
            + rule("gap @{gap}", "$a : A() $b : B(id == $a.id + @{gap})")
            + "end template\n";
    same(
        Compiler.CLASSIC.build(
            new ObjectDataCompiler()
                .compile(
                    List.of(Map.of("gap", 1), Map.of("gap", 2)),
                    new ByteArrayInputStream(template.getBytes(StandardCharsets.UTF_8)))),
        FeaturesTest::fillAndFire);
  }

  @Test
  void ruleUnit() {
    Function<Settings, List<String>> run =
        settings ->
            Corgi.with(
                settings,
                () -> {
                  Pairs unit = new Pairs();
                  try (RuleUnitInstance<Pairs> instance =
                      RuleUnitProvider.get().createRuleUnitInstance(unit)) {
                    for (int id = 0; id < 4; id++) {
                      unit.getLefts().add(id);
                      unit.getRights().add(id);
                    }
                    instance.fire();
                    if (settings != Sessions.PHREAK) {
                      Sessions.assertPhreakIsEmpty(
                          ((AbstractRuleUnitInstance<?, ?>) instance).getEvaluator());
                    }
                    return unit.getLog();
                  }
                });
    assertThat(run.apply(Sessions.VERIFIED)).hasSize(3).isEqualTo(run.apply(Sessions.PHREAK));
  }

  @Test
  void listenerSeesEveryMatchBeforeTheFirstFires() {
    same(
        build(PAIR),
        (session, log) -> {
          session.addEventListener(
              new DefaultAgendaEventListener() {
                @Override
                public void matchCreated(MatchCreatedEvent event) {
                  log.add("created " + event.getMatch().getObjects());
                }
              });
          fillAndFire(session, log);
        });
  }

  @Test
  void groupLosesFocusWhenTheLimitFallsOnItsLastMatch() {
    same(
        build(PAIR.replace(" when", " agenda-group \"g\" when")),
        (session, log) -> {
          session.getAgenda().getAgendaGroup("g").setFocus();
          fill(session, 2);
          session.fireAllRules(2);
          fill(session, 1);
          session.fireAllRules();
        });
  }

  @Test
  void deletedBlockerTriggersAutoFocus() {
    same(
        build(
            "rule r agenda-group \"g\" auto-focus when $a : A() not B(x == $a.x) then log.add(\"\""
                + " + $a); end"),
        (session, log) -> {
          session.insert(new Fact.A(0, 0));
          session.insert(new Fact.B(1, 1));
          FactHandle blocker = session.insert(new Fact.B(0, 0));
          session.fireAllRules();
          session.delete(blocker);
          session.fireAllRules();
        });
  }

  @Test
  void noLoopBlocksAMatchThatAnotherBranchMakes() {
    same(
        build(
            "rule r no-loop when $a : A() (B(x == $a.x) or not C(x == $a.x)) then log.add(\"\" +"
                + " $a.getX()); if (log.size() < 5) { modify($a) { setX(1) } } end"),
        (session, log) -> {
          session.insert(new Fact.A(0, 0));
          session.insert(new Fact.B(0, 1));
          session.fireAllRules();
        });
  }

  @Test
  void maximumOfNothingIsNoMatchThoughPhreakKeepsTheOldOne() {
    assertThat(
            onCorgi(
                build(rule("r", "$a : A() accumulate(B(x < $a.x, $x : x); $b : max($x))")),
                (session, log) -> {
                  Fact.A a = new Fact.A(0, 3);
                  FactHandle handle = session.insert(a);
                  IntStream.of(2, 1, 9).forEach(x -> session.insert(new Fact.B(x, x)));
                  session.fireAllRules();
                  a.setX(0);
                  session.update(handle, a);
                  session.fireAllRules();
                }))
        .containsExactly("r A02");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "B($x : x); $b : sum($x)",
        "B($x : x); $b : max($x)",
        "B($x : x) and not C(); $b : sum($x)"
      })
  void noLoopRuleThatModifiesItsOwnFactFollowsItsAccumulate(String accumulate) {
    assertThat(
            same(
                build(
                    "rule r no-loop when $a : A(x >= 0) accumulate("
                        + accumulate
                        + ") then log.add(\"\" + $b); modify($a) { setX(0) } end"),
                (session, log) -> {
                  session.insert(new Fact.A(0, 0));
                  session.insert(new Fact.B(1, 1));
                  session.fireAllRules();
                  FactHandle second = session.insert(new Fact.B(2, 2));
                  session.fireAllRules();
                  session.delete(second);
                  session.fireAllRules();
                }))
        .hasSizeGreaterThan(1);
  }

  @Test
  void liveQuery() {
    same(
        build("query q $a : A() $b : B(id == $a.id) end"),
        (session, log) -> {
          session.openLiveQuery(
              "q",
              new Object[0],
              new ViewChangedEventListener() {
                @Override
                public void rowInserted(Row row) {
                  log.add("+" + row.get("$b"));
                }

                @Override
                public void rowDeleted(Row row) {
                  log.add("-" + row.get("$b"));
                }

                @Override
                public void rowUpdated(Row row) {
                  log.add("~" + row.get("$b"));
                }
              });
          session.insert(new Fact.A(1, 0));
          FactHandle b = session.insert(new Fact.B(1, 0));
          session.fireAllRules();
          session.update(b, session.getObject(b));
          session.fireAllRules();
          session.delete(b);
          session.fireAllRules();
        });
  }

  @Test
  void blockerWithAKeyThatNoIndexTrustsCanMoveAway() {
    same(
        build(
            "declare K v : double end declare L v : double end\n"
                + "rule start when not K() then insert(new K(Double.NaN)); insert(new K(1));"
                + " insert(new L(1)); end\n"
                + "rule move salience -1 when $l : L(v == 1) then modify($l) { setV(Double.NaN) }"
                + " end\n"
                + "rule free when $k : K(v == 1) not L(v == $k.v) then log.add(\"free\"); end"),
        (session, log) -> session.fireAllRules());
  }

  @Test
  void onePropertyOfTwoSubclassesInOneRuleBase() {
    same(
        build(rule("r", "$a : C() $b : C(x == $a.x) forall($f : B(id <= $a.id) B(x == $f.id))")),
        (session, log) -> {
          Fact.B witness = new Fact.B(0, 0);
          FactHandle handle = session.insert(witness);
          session.insert(new Fact.C(1, 0));
          session.fireAllRules();
          witness.setX(5);
          session.update(handle, witness);
          session.insert(new Fact.C(2, 0));
          session.fireAllRules();
        });
  }
}
