package dev.corgi.compare.trial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.input.Given;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.runtime.KieSession;

/** The first reason why a rule is silent. */
public class ExplainTest {
  private static final String TYPES =
      """
      package p
      declare A id : int  tier : String end
      declare B a : int  total : int end
      declare Alert a : int end
      declare Ping a : int end
      declare Pong a : int end
      """;
  private static final String FACTS =
      "{'@type':'A','id':1,'tier':'gold'} {'@type':'B','a':1,'total':50}";

  @TempDir Path folder;

  /** Leaves nothing to look at. */
  public static final class Tidy implements Consumer<KieSession> {
    @Override
    public void accept(KieSession session) {
      session.setGlobal("least", 60);
      session.getEntryPoint("wire").insert("hello");
      session.fireAllRules();
      session.dispose();
    }
  }

  private static Explanations explain(Given given) {
    return new Explain(given.inputs(), List.of(), new Host("10.2.0", false)).run();
  }

  private static Map<String, String> outlooks(Explanations report) {
    return report.rules().stream()
        .collect(Collectors.toMap(rule -> rule.rule().rule(), Explanations.Rule::outlookText));
  }

  @Test
  void warnsOfRulesThatCanTakeMoreThanQuadraticMemory() throws IOException {
    Given given = new Given(folder);
    given.file(
        "a.drl",
        TYPES
            + """
            rule logical when $a : A() B() Ping() then insertLogical(new Alert($a.getId())); end
            rule product salience($a.id * $b.a * $p.a) when $a : A() $b : B() $p : Pong() then end
            rule plain when A() B() Alert() then end
            """);
    Explanations report = explain(given);
    assertThat(report.rules())
        .extracting(rule -> rule.memoryWarnings().size())
        .containsExactly(1, 1, 0);
    assertThat(report.text())
        .contains("2 can take more than quadratic memory", "supports a logical fact");
    assertThat(report.html()).contains("cannot be ranked");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void eachKindOfReason(Compiler compiler) throws IOException {
    Given given = new Given(folder).facts(FACTS);
    given.compiler = compiler;
    given.focus.add("asked");
    given.file(
        "a.drl",
        TYPES
            + """
            rule literal when $a : A() B(a == $a.id, total > 100) then end
            rule grouped agenda-group "<i>" when A() then end
            rule asked agenda-group "asked" when A() then end
            rule disabled enabled false when A() then insert(new Ping(1)); end
            rule expired date-expires "01-Jan-2020" when A() then end
            rule early date-effective "01-Jan-2999" when A() then end
            rule join when $b : B() B(a > $b.a) then end
            rule either when A(id == 7) or B() then end
            rule raise when $a : A() then
              Alert alert = new Alert(1); insert(alert); // insert(new Pong(1));
              modify($a) { setTier("vip") }
              drools.setFocus("later");
            end
            rule notify when $x : Alert() A(id == $x.a) then end
            rule hopeless when Alert() A(id == 7) then end
            rule vip when A(tier == "vip") then end
            rule later agenda-group "later" when A() then end
            rule ping when exists Ping() then insert(new Pong(1)); end
            rule pong when Pong() then insert(new Ping(1)); end
            query all A() end
            """);
    Explanations report = explain(given);
    assertThat(outlooks(report))
        .containsEntry("literal", "Silent: no B (of 1) passes `total > 100`.")
        .containsEntry("grouped", "Silent: its agenda group \"<i>\" has no focus (see --focus).")
        .containsEntry("asked", "Can fire: it has a match.")
        .containsEntry("disabled", "Silent: it has enabled false.")
        .containsEntry("expired", "Silent: its date-expires, 2020-01-01, has passed.")
        .containsEntry("early", "Silent: its date-effective, 2999-01-01, has not come.")
        .containsEntry("join", "Silent: no combination of facts passes `a > $b.a`.")
        .containsEntry("either", "Can fire: it has a match.")
        .containsEntry("notify", "Waiting: there is no Alert, but \"raise\" may insert one.")
        .containsEntry("hopeless", "Silent: no A (of 1) passes `id == 7`.")
        .containsEntry(
            "vip",
            "Waiting: no A (of 1) passes `tier == \"vip\"`, but \"raise\" may insert or change"
                + " one.")
        .containsEntry(
            "pong", "Silent: there is no Pong; \"ping\" could insert one, but is silent too.")
        .hasEntrySatisfying(
            "later",
            text ->
                assertThat(text).startsWith("Waiting").contains("\"raise\" may give it the focus"));
    assertThat(report.html())
        .containsSubsequence(
            "<h1>", "3 can fire, 3 waiting, 9 silent", "Summary", "&lt;i&gt;", "<h2>")
        .doesNotContain("<i>");
  }

  @Test
  void withoutFactsOnlyAttributesCount() throws IOException {
    Given given =
        new Given(folder)
            .file(
                "a.drl",
                TYPES
                    + "rule off enabled false when A() then end rule on agenda-group \"g\" when A()"
                    + " then end");
    assertThat(outlooks(explain(given)))
        .containsEntry("off", "Silent: it has enabled false.")
        .containsEntry("on", "Open: there are no facts to tell by.");
  }

  @Test
  void conditionOnAGlobalWithoutAValue() throws IOException {
    Given given =
        new Given(folder)
            .facts(FACTS)
            .file(
                "a.drl",
                TYPES + "global java.util.List ids rule r when A(id < ids.size()) then end");
    assertThatThrownBy(() -> explain(given))
        .hasMessageContaining("no value: ids. Set them with --global");
  }

  @Test
  void scenarioMayDisposeOfItsSession() throws IOException {
    Given given = new Given(folder).facts(FACTS);
    given.scenario = Tidy.class.getName();
    given.file(
        "a.drl",
        TYPES
            + """
            global Integer least
            rule drop when $a : A() then delete($a); end
            rule large when B(total > least) then end
            rule heard when String(length > 9) from entry-point "wire" then end
            """);
    assertThat(outlooks(explain(given)))
        .containsEntry("drop", "Fired: the scenario has fired it.")
        .containsEntry("large", "Silent: no B (of 1) passes `total > least`.")
        .containsEntry("heard", "Silent: no String (of 1) passes `length > 9`.");
  }
}
