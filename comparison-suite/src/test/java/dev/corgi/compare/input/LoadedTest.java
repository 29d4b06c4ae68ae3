package dev.corgi.compare.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.fork.Caps;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;

/** Folders, projects, tables, globals and mistakes in rules. */
class LoadedTest {
  private static final String CARDS =
      "package rules declare Card id : int @key end rule card when Card() then end";
  private static final String KMODULE =
      """
      <kmodule xmlns="http://www.drools.org/xsd/kmodule">
        <kbase name="k" packages="rules" equalsBehavior="equality">
          <ksession name="s" clockType="pseudo"/>
        </kbase>
      </kmodule>
      """;

  @TempDir Path folder;
  private Given given;

  @BeforeEach
  void emptyFolder() {
    given = new Given(folder);
  }

  private KieSession filled() {
    Loaded loaded = Loaded.of(given.inputs());
    KieSession session = loaded.newSession();
    loaded.newScript().accept(session);
    return session;
  }

  @ParameterizedTest
  @CsvSource({
    "notes.txt, ., .",
    "pom.xml, src/main/resources, target/classes",
    "pom.xml, target/classes, target/classes",
    "settings.gradle.kts, app/src/main/resources, app/build/resources/main"
  })
  void rulesLoadOnceAndAsTheKmoduleSays(String buildFile, String source, String built)
      throws IOException {
    for (String root : List.of(source, built)) {
      given
          .file(root + "/META-INF/kmodule.xml", KMODULE)
          .file(root + "/rules/cards.drl", CARDS)
          .file(root + "/other/other.drl", "package other rule other when then end");
    }
    given.file(buildFile, "").facts("{'@type':'Card','id':1} {'@type':'Card','id':1}");
    KieSession session = filled();
    assertThat(session.fireAllRules()).isEqualTo(1);
    assertThat((Object) session.getSessionClock()).isInstanceOf(SessionPseudoClock.class);
  }

  @Test
  void projectGivesItsClassesAndCopiedDependencies() throws IOException {
    given
        .file("settings.gradle", "")
        .file("app/build.gradle", "")
        .file("app/build/classes/java/main/A.class", "")
        .file("app/build/classes/java/test/B.class", "")
        .file("app/build/install/app/lib/c.jar", "");
    assertThat(new Project(folder).classPath(false))
        .containsExactly(
            folder.resolve("app/build/classes/java/main").toString(),
            folder.resolve("app/build/install/app/lib") + File.separator + "*");
    assertThat(new Project(folder).classPath(true))
        .contains(folder.resolve("app/build/classes/java/test").toString());
  }

  @Test
  void brokenKmoduleIsNamed() throws IOException {
    given.file("META-INF/kmodule.xml", "<kmodule").file("rules/cards.drl", CARDS);
    assertThatThrownBy(this::filled)
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("kmodule.xml: Drools cannot read");
  }

  @Test
  void unknownTypeOfAnUnbuiltProject() throws IOException {
    given
        .file("pom.xml", "")
        .file("src/main/java/Order.java", "")
        .file("src/main/resources/a.drl", "rule order when Order() then end");
    assertThatThrownBy(this::filled)
        .hasMessageContainingAll("\"Order\" is unknown", "--classpath", "Build it first");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n"})
  void pastedCharactersAreNamed(String newline) throws IOException {
    given.file(
        "a.drl",
        String.join(
            newline, "declare A id : int end", "rule “r” when", "\u00a0\u00a0A() then end"));
    assertThatThrownBy(this::filled)
        .hasMessageContainingAll(
            "a.drl:2: DRL does not allow U+201C (left double quotation mark)",
            "a.drl:3: DRL does not allow U+00A0 (no-break space)");
  }

  @Test
  void mistakesInAConsequenceGetTheirLines() throws IOException {
    given.file(
        "a.drl",
        """
        package p
        import java.util.List
        global List log
        declare A tier : String end
        rule r when $a : A($t : tier)
        then

          int x = "one";
          modify($a) {
            setTier($t)
          }
          log.add($a.getTeir());
        end
        rule q when A() then int y = 2L; end
        """);
    assertThatThrownBy(this::filled)
        .hasMessageContainingAll(
            "a.drl:8: Type mismatch: cannot convert from String",
            "a.drl:12: \"getTeir\" is unknown. Did you mean \"getTier\"?",
            "a.drl:14: Type mismatch: cannot convert from long");
  }

  @Test
  void mistakeInAConstraintIsNotBlamedOnAnEarlierUseOfTheName() throws IOException {
    given.file(
        "a.drl",
        """
        package p
        declare A tier : String end
        declare B total : int end
        rule sound when B(total > 1) then end
        rule broken when A(total > 2) then end
        """);
    assertThatThrownBy(this::filled).hasMessageContaining("a.drl:5: p.A has no property");
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "; ", "\t"})
  void decisionTableWithAnyDelimiter(String delimiter) throws IOException {
    String table =
        """
        RuleSet|rules|
        ||
        RuleTable say||
        CONDITION|ACTION
        Card|
        "id > $param, id < 9"|"log.add(""$param"");"
        From|Say
        0|"Grüße, all"
        5|never
        """;
    given
        .file("a.drl", "package rules global java.util.List log declare Card id : int end")
        .file("table.csv", table.replace("|", delimiter))
        .facts("{'@type':'Card','id':1}")
        .globals
        .add("log");
    KieSession session = filled();
    session.fireAllRules();
    assertThat(session.getGlobal("log")).isEqualTo(List.of("Grüße, all"));
  }

  @Test
  void flagsSetGlobalsAndFocus() throws IOException {
    given.file(
        "a.drl",
        """
        global java.util.List log
        global java.math.BigDecimal rate
        global java.util.Map words
        rule a agenda-group "a" when then log.add(rate); end
        rule b agenda-group "b" when then log.add(words.get("k")); end
        rule c agenda-group "c" when then log.add("c"); end
        """);
    given.globals.addAll(List.of("log", "rate=0.20", "words={\"k\": \"v=w\"}"));
    given.focus.addAll(List.of("b", "a"));
    for (int run = 0; run < 2; run++) {
      KieSession session = filled();
      session.fireAllRules();
      assertThat(session.getGlobal("log")).hasToString("[v=w, 0.20]");
    }
    given.focus.add("aa");
    assertThatThrownBy(this::filled).hasMessageContainingAll("--focus", "Did you mean \"a\"?");
    given.globals.add("rate=much");
    assertThatThrownBy(this::filled).hasMessageContaining("--global rate: \"much\" does not fit");
    given.globals.add("lgo");
    assertThatThrownBy(this::filled).hasMessageContainingAll("no global \"lgo\"", "\"log\"?");
  }

  @Test
  void factsThatWouldFillTheHeapAreRefusedWithOneThatPasses() throws IOException {
    given.file("a.csv", "1\n".repeat(200_000));
    List<String> facts = List.of("A=" + folder.resolve("a.csv"));
    assertThatThrownBy(() -> HeapNeed.check(facts, new Caps(64, 1)))
        .hasMessageContaining("about 200,000 facts")
        .satisfies(
            e ->
                HeapNeed.check(
                    facts,
                    new Caps(
                        Long.parseLong(e.getMessage().replaceAll(".*--heap (\\d+)m.*", "$1")), 1)));
  }
}
