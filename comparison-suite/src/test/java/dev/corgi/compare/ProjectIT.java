package dev.corgi.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.compare.input.Given;
import dev.corgi.kie.internal.line.agenda.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code compare} on what applications do. */
class ProjectIT extends Commands {
  private static final String TYPES = "package p declare A id : int end\n";

  private Given rules(String drl) throws IOException {
    return new Given(folder).file("rules.drl", TYPES + drl).file("a.csv", "id\n1\n2\n");
  }

  @Test
  void builtProjectWithAClockAGlobalAGroupAndAScenarioThatDisposes() throws Exception {
    String drl =
        """
        package shop
        global java.util.List log
        declare Alert order : int  at : java.time.Instant end
        rule raise agenda-group "checks" when $o : Order() Order(id > $o.id)
        then insert(new Alert($o.getId(), java.time.Instant.now())); end
        rule notify when $a : Alert() Order(id == $a.order) then log.add($a); end
        """;
    new Given(folder)
        .file("app/pom.xml", "")
        .file("app/src/main/resources/shop/rules.drl", drl)
        .file("app/target/classes/shop/rules.drl", drl)
        .file("orders.csv", "id\n1\n2\n")
        .file(
            "Order.java",
            "package shop; public class Order { private final int id; public Order(int id) {"
                + " this.id = id; } public int getId() { return id; } }")
        .file(
            "Day.java",
            """
            package shop;
            import org.kie.api.runtime.KieSession;
            public class Day implements java.util.function.Consumer<KieSession> {
              public void accept(KieSession s) { s.insert(new Order(3)); s.fireAllRules(); s.dispose(); }
            }
            """);
    int compiled =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                null,
                null,
                "-proc:none",
                "-cp",
                ROOT + "/comparison-suite/target/corgi.jar",
                "-d",
                folder + "/app/target/classes",
                folder + "/Order.java",
                folder + "/Day.java");
    assertThat(compiled).isZero();
    Run run =
        corgi(
            "compare app --facts Order=orders.csv --scenario shop.Day --global log --focus checks"
                + " --timing 1 --json");
    assertThat(run.code()).as(run.err() + run.out()).isZero();
    assertThat(run.json().get("corgiFirings").asInt()).isEqualTo(6);
    assertThat(run.json().get("ignoredFields")).hasToString("[\"Alert.at\"]");
    assertThat(run.json().at("/speed/ratio").asDouble()).isPositive();
    assertThat(run.json().at("/measurements/0/retainedBytes").isNull()).isTrue();
  }

  @Test
  @Tag("slow")
  void consequenceThatThrowsIsNamedWithItsFacts() throws Exception {
    rules("global String unused rule r when $a : A() then int z = 1 / ($a.getId() - 2); end");
    Run run = corgi("compare rules.drl --facts A=a.csv");
    assertThat(run.code()).as(run.err()).isEqualTo(3);
    assertThat(run.out())
        .contains("rule \"r\" threw ArithmeticException: / by zero, on #2 A(id=2)")
        .doesNotContain("global");
  }

  @Test
  @Tag("slow")
  void globalWithoutAValueIsNamed() throws Exception {
    rules("global java.util.List log rule r when A() then log.add(1); end");
    assertThat(corgi("compare rules.drl --facts A=a.csv").out())
        .contains("no value: log. Set them with --global");
  }

  @Test
  @Tag("slow")
  void autoLeavesAKeyedRuleOnPhreakAndIsNamed() throws Exception {
    rules(
        "rule keyed when $a : A() A(id == $a.id) then end rule scan when $a : A() A(id != $a.id)"
            + " then end");
    assertThat(corgi("compare rules.drl --facts A=a.csv --matcher auto --timing 0").out())
        .contains("CORGI ran with corgi.matcher=auto.", "corgi explain --matcher auto says why")
        .containsPattern("keyed +Phreak +2 +2")
        .containsPattern("scan +CORGI +2 +2");
  }

  @Test
  @Tag("slow")
  void noFiringsMeansNoVerdictAndNoRatio() throws Exception {
    rules("rule r when A() A(id > 5) then end");
    Run run = corgi("compare rules.drl --facts A=a.csv --timing 1 --json");
    assertThat(run.code()).as(run.err()).isEqualTo(3);
    assertThat(run.json().get("speed").isNull()).isTrue();
  }

  @Test
  @Tag("slow")
  void chanceThatPicksFactsIsNotBlamedOnCorgi() throws Exception {
    rules("rule r when A() A() eval(Math.random() < 0.5) then end")
        .file("a.csv", "id\n" + "1\n".repeat(30));
    Run run = corgi("compare rules.drl --facts A=a.csv --timing 0");
    assertThat(run.code()).as(run.err()).isEqualTo(1);
    assertThat(run.out()).contains("Two runs on Phreak differ from each other too");
  }

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"8.44.0.Final", "8.44.2.Final", "10.1.0"})
  void runsOnTheProjectsOwnDrools(String version) throws Exception {
    rules("rule r when $a : A() A(id > $a.id) then end")
        .file(
            "pom.xml",
            """
            <project><modelVersion>4.0.0</modelVersion>
            <groupId>x</groupId><artifactId>x</artifactId><version>1</version>
            <dependencies><dependency>
            <groupId>org.drools</groupId><artifactId>drools-mvel</artifactId><version>%s</version>
            </dependency></dependencies></project>
            """
                .formatted(version));
    Run copy =
        start(
            List.of(Path.of(System.getProperty("maven.home"), "bin", "mvn").toString()),
            "-B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies");
    assertThat(copy.code()).as(copy.out()).isZero();
    Run run = corgi("compare . --facts A=a.csv --timing 0");
    assertThat(run.out())
        .as(run.err())
        .contains("Identical: 1 firing", "Drools " + version + ", from your class path")
        .containsPattern("(?m)^ +r +CORGI +1 +1$");
    assertThat(corgi("explain . --facts A=a.csv").out())
        .contains("1 on CORGI: 1 can fire", "Drools " + version + ", from your class path");
    assertThat(corgi("compare . --facts A=a.csv --compiler model").err())
        .contains("needs org.drools:drools-model-codegen");
  }
}
