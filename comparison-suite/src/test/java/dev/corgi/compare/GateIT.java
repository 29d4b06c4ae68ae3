package dev.corgi.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.compare.input.Given;
import dev.corgi.kie.internal.line.agenda.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The exit codes of {@code compare}. Two versions of some rules differ at will, unlike two
 * matchers.
 */
class GateIT extends Commands {
  private static final String TYPES =
      "package p global java.util.List log declare A id : int  sum : int end declare B id : int end"
          + " declare C a : int  b : int end\n";
  private static final String AGAINST =
      "compare new.drl --against old.drl --facts A=a.csv --global log --timing 0";

  private Given versions(String old, String rewritten) throws IOException {
    return new Given(folder)
        .file("old.drl", TYPES + old)
        .file("new.drl", TYPES + rewritten)
        .file("a.csv", "id\n1\n2\n3\n");
  }

  @Test
  void otherOrderThatLeavesOtherFactsFailsWithTheFieldAndTheValuesAtThatFiring() throws Exception {
    String rules =
        "rule first salience 9 when $a : A(id == 2) then $a.setSum(7); end "
            + "rule twice salience %d when $a : A(id == 2) then $a.setSum($a.getSum() * 2); end "
            + "rule more salience 2 when $a : A(id == 2) then $a.setSum($a.getSum() + 1); end";
    versions(rules.formatted(3), rules.formatted(1));
    Run run = corgi(AGAINST + " --order any --junit out/gate.xml");
    assertThat(run.code()).as(run.err()).isEqualTo(1);
    assertThat(run.out())
        .contains(
            "OLD fired \"twice\" on #2 A(id=2, sum=7)",
            "At the end, sum of #2 A is 15 on OLD, and 16 on NEW.");
    assertThat(folder.resolve("out/gate.xml"))
        .content()
        .contains("tests=\"4\" failures=\"1\"", "name=\"twice\"></testcase>");
  }

  @Test
  @Tag("slow")
  void globalThatEndsOtherwiseIsNamed() throws Exception {
    String rule = "rule r when $a : A(id == 1) then log.add(0); log.add(%d); end";
    versions(rule.formatted(1), rule.formatted(2));
    Run run = corgi(AGAINST);
    assertThat(run.code()).as(run.err()).isEqualTo(1);
    assertThat(run.out()).contains("element[1] of global log is 1 on OLD, and 2 on NEW");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      value = {"''|''|1", "''|' --order any'|0", "@corgiOrder(\"any\")|''|0"})
  void otherOrderPassesOnlyWithLeave(String annotation, String flag, int code) throws Exception {
    String rule =
        "rule r " + annotation + " salience(%s$a.getId()) when $a : A() then log.add($a); end";
    versions(rule.formatted(""), rule.formatted("0 - "));
    Run run = corgi(AGAINST + flag);
    assertThat(run.code()).as(run.err() + run.out()).isEqualTo(code);
  }

  @Test
  @Tag("slow")
  void settingsOnTheClassPathGiveTheOrderButRecordNothing() throws Exception {
    String rule = "rule r salience(%s$a.getId()) when $a : A() then log.add($a); end";
    versions(rule.formatted(""), rule.formatted("0 - "))
        .file("classes/corgi.properties", "corgi.order=any\ncorgi.report=recorded\n");
    Run run = corgi(AGAINST + " --classpath classes");
    assertThat(run.code()).as(run.err() + run.out()).isZero();
    assertThat(folder.resolve("recorded")).doesNotExist();
  }

  @Test
  @Tag("slow")
  void valueFromACounterOfTheJvmIsCompared() throws Exception {
    String rule =
        "rule r when $a : A(id == 1) then int n = Integer.getInteger(\"n\", 0) + %d;"
            + " System.setProperty(\"n\", \"\" + n); $a.setSum(n); end";
    versions(rule.formatted(1), rule.formatted(2));
    Run run = corgi(AGAINST);
    assertThat(run.code()).as(run.err() + run.out()).isEqualTo(1);
    assertThat(run.out()).contains("sum of #1 A is 1 on OLD, and 2 on NEW");
  }

  @Test
  @Tag("slow")
  void rewriteOfACrossProductFiresTheSameAndOnlyItMeetsTheLimit() throws Exception {
    versions(
            "rule r when $a : A() $b : B() $c : C(a == $a.id, b == $b.id) then log.add($a); end",
            "rule r when $c : C() $a : A(id == $c.a) $b : B(id == $c.b) then log.add($a); end")
        .file("c.csv", "a,b\n1,2\n");
    String flags = " --facts B=a.csv --facts C=c.csv --max-partial-matches 5 --junit gate.xml";
    Run rewrite = corgi(AGAINST + flags);
    assertThat(rewrite.code()).as(rewrite.err() + rewrite.out()).isZero();
    Run old = corgi("compare old.drl --facts A=a.csv --global log --timing 0" + flags);
    assertThat(old.code()).as(old.err()).isEqualTo(1);
    assertThat(folder.resolve("gate.xml"))
        .content()
        .contains("name=\"r\"><failure message=\"It held 10 partial matches");
  }

  @Test
  @Tag("slow")
  void crossProductBeforeAnEvalCountsAgainstTheLimit() throws Exception {
    versions(
        "",
        "rule r when $a : A() $b : B() eval($a.getId() + $b.getId() == 2) then log.add($a); end");
    Run run =
        corgi(
            "compare new.drl --facts A=a.csv --facts B=a.csv --global log --timing 0"
                + " --max-partial-matches 5");
    assertThat(run.code()).as(run.err() + run.out()).isEqualTo(1);
    assertThat(run.out()).contains("Over --max-partial-matches: \"r\"");
  }

  @Test
  @Tag("slow")
  void firingsOffCorgiGiveNoVerdict() throws Exception {
    versions("", "rule \"Gr\u00f6\u00dfe\" when A() then end rule never when A() B() then end");
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Run run =
        start(
            List.of("env", "LC_ALL=C", java),
            "-jar ROOT/comparison-suite/target/corgi.jar compare new.drl --facts A=a.csv");
    assertThat(run.code()).as(run.err()).isEqualTo(3);
    assertThat(run.out())
        .startsWith("No verdict: no rule fired on CORGI.")
        .contains("Gr\u00f6\u00dfe");
  }
}
