package dev.corgi.kie.internal.line.plan;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.RuleStatus;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.drools.compiler.kie.builder.impl.DrlProject;
import org.drools.model.codegen.ExecutableModelProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieServices;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.builder.ReleaseId;
import org.kie.api.runtime.KieContainer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Rules come and go while a session has pending matches. */
class RuleChangesTest {
  private static final String LONGER = rule("longer", "$a : A() $b : B(x == $a.x) A(id > $b.id)");
  private static final String SAME = rule("same", "$a : A() $b : B(x == $a.x)");
  private static final String APART = rule("apart", "$a : A() $b : B(id < $a.id)");
  private static final String NEGATED =
      rule("negated", "$a : A() $b : B(x == $a.x) not (A(id > $b.id) and B(id < $a.id))");
  private static final String LEAST = rule("least", "$a : A() $b : B(x == $a.x) not A(id < $a.id)");

  private static final String ON_PHREAK =
      SAME.replace("\"same\" when", "\"stock\" @matcher(\"phreak\") when");

  static Stream<Arguments> versions() {
    List<List<String>> histories =
        List.of(
            List.of(PAIR, PAIR + LONGER, LONGER),
            List.of(LONGER, LONGER + PAIR + APART, PAIR),
            List.of(PAIR + SAME, SAME, SAME + LONGER),
            List.of(NEGATED + PAIR, PAIR, APART),
            List.of(PAIR, PAIR + LEAST, LEAST),
            List.of(PAIR + LONGER, PAIR + LONGER + ON_PHREAK, PAIR + LONGER));
    return histories.stream()
        .flatMap(
            history ->
                Arrays.stream(Compiler.values()).map(compiler -> Arguments.of(compiler, history)));
  }

  @ParameterizedTest
  @MethodSource("versions")
  void updateToVersionLosesAndRepeatsNothing(Compiler compiler, List<String> history) {
    boolean fallsBack = history.toString().contains("@matcher");
    Function<Settings, List<String>> run =
        settings -> {
          List<ReleaseId> releases =
              IntStream.range(0, history.size())
                  .mapToObj(version -> release(compiler, version, history.get(version)))
                  .toList();
          KieContainer container = KieServices.get().newKieContainer(releases.get(0));
          return run(
              container.getKieBase(),
              settings,
              (session, log) -> {
                fill(session, 4);
                session.fireAllRules(3);
                for (ReleaseId release : releases.subList(1, releases.size())) {
                  container.updateToVersion(release);
                  session.insert(new Fact.B(log.size(), 1));
                  session.fireAllRules();
                  session.insert(new Fact.A(log.size(), 0));
                }
                session.fireAllRules();
                if (settings != Sessions.PHREAK && !fallsBack) {
                  Sessions.assertPhreakIsEmpty(session);
                }
              });
        };
    List<String> expected = run.apply(Sessions.PHREAK);
    assertThat(run.apply(Sessions.VERIFIED.allowFallback(fallsBack)))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "'', ''",
    "'', C()",
    "C(), ''",
    "C(), A(id > 1)",
    "not C(id > 9), not C(id > 9)",
    "eval($a.getId() == $b.getId()), ''"
  })
  void addedRuleTakesTheRowsOfASharedJoinInPhreaksOrder(String oldEnd, String newEnd) {
    String shared =
        oldEnd.startsWith("eval") ? "$a : A() $b : B() " : "$a : A() $b : B(id != $a.id) ";
    String old = rule("old", shared + oldEnd);
    String added = rule("added", shared + newEnd);
    List<Fact> facts =
        IntStream.range(0, 3)
            .boxed()
            .<Fact>flatMap(id -> Stream.of(new Fact.A(id, 0), new Fact.B(id, 0)))
            .toList();
    Function<Settings, List<String>> run =
        settings -> {
          KieContainer container =
              KieServices.get().newKieContainer(release(Compiler.CLASSIC, 0, old));
          return run(
              container.getKieBase(),
              settings,
              (session, log) -> {
                session.insert(new Fact.C(0, 0));
                for (List<Fact> batch : List.of(facts.subList(0, 3), facts.subList(3, 6))) {
                  batch.forEach(session::insert);
                  session.fireAllRules();
                }
                container.updateToVersion(release(Compiler.CLASSIC, 1, old + added));
                session.insert(new Fact.B(7, 0));
                session.fireAllRules();
              });
        };
    assertThat(run.apply(Sessions.VERIFIED)).isEqualTo(run.apply(Sessions.PHREAK));
  }

  @Test
  void ruleWhoseFileIsRemovedIsNoLongerListed() {
    ReleaseId both = release(Compiler.CLASSIC, 0, PAIR, APART);
    ReleaseId one = release(Compiler.CLASSIC, 1, PAIR);
    KieContainer container = KieServices.get().newKieContainer(both);
    List<String> fired =
        onCorgi(
            container.getKieBase(),
            (session, log) -> {
              session.insert(new Fact.B(0, 0));
              session.fireAllRules();
              container.updateToVersion(one);
              session.insert(new Fact.A(1, 0));
              session.fireAllRules();
              assertThat(Corgi.rules(session)).extracting(RuleStatus::rule).containsExactly("pair");
            });
    assertThat(fired).containsExactly("pair A1B0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"C(id < 0)", "C(id < 0, (x + $a.id) % 2 == 0)"})
  void idleRuleThatInheritsAPrefixHearsOfItsChanges(String trigger) {
    String prefix = "$a : A() not B(x == $a.id) ";
    String rules =
        rule("removed", prefix + "$b : " + trigger + " A(id == 0)")
            + rule("idle", prefix + "$b : " + trigger + " C(id == 1)")
            + rule("busy", prefix + "$b : A(id == 1)");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          IntStream.range(0, 400).forEach(id -> session.insert(new Fact.A(id, 0)));
          List<FactHandle> blockers =
              IntStream.range(1, 400).mapToObj(id -> session.insert(new Fact.B(id, id))).toList();
          for (int id = -5; id < 0; id++) {
            session.insert(new Fact.C(id, 0));
            session.fireAllRules();
          }
          session.getKieBase().removeRule("twins", "removed");
          session.delete(blockers.get(1));
          session.fireAllRules();
          session.insert(new Fact.C(1, 0));
          session.fireAllRules();
          session.insert(new Fact.C(-6, 0));
          session.fireAllRules();
        };
    assertThat(run(build(rules), Sessions.CORGI, script))
        .contains("idle A2C-1", "idle A2C-6")
        .containsExactlyInAnyOrderElementsOf(run(build(rules), Sessions.PHREAK, script));
  }

  @Test
  void removedRuleTakesItsPendingMatchesAndLogicalFacts() {
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 4);
          session.fireAllRules(2);
          log.add("facts " + session.getFactCount());
          session.getKieBase().removeRule("twins", "derive");
          session.fireAllRules();
          log.add("facts " + session.getFactCount());
        };
    String rules =
        "rule derive salience 1 when $a : A() $b : B(x == $a.x) then insertLogical(new C(0, 0));"
            + " end\n"
            + LONGER;
    assertThat(onCorgi(build(rules), script))
        .contains("facts 10", "facts 8")
        .containsExactlyInAnyOrderElementsOf(run(build(rules), Sessions.PHREAK, script));
  }

  private static ReleaseId release(Compiler compiler, int version, String... rules) {
    KieServices kie = KieServices.get();
    ReleaseId id = kie.newReleaseId("twins", "rules", "1." + version);
    KieFileSystem files = kie.newKieFileSystem().generateAndWritePomXML(id);
    for (int file = 0; file < rules.length; file++) {
      files.write("src/main/resources/twins/rules" + file + ".drl", HEADER + rules[file]);
    }
    assertThat(
            kie.newKieBuilder(files)
                .buildAll(
                    compiler == Compiler.MODEL ? ExecutableModelProject.class : DrlProject.class)
                .getResults()
                .getMessages())
        .isEmpty();
    return id;
  }
}
