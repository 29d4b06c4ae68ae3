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

  private boolean fire;

  private Explanations explain(Given given) {
    return new Explain(given.inputs(), List.of(), new Host("10.2.0", false), fire).run();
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
        .containsExactly(0, 1, 0);
    assertThat(report.text()).contains("1 can take more than quadratic memory");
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
    Explanations before = explain(given);
    assertThat(outlooks(before))
        .containsEntry("asked", "Can fire: it has a match.")
        .containsEntry("either", "Can fire: it has a match.")
        .containsEntry("disabled", "Silent: it has enabled false.")
        .containsEntry("notify", "Not yet: there is no Alert.");
    assertThat(before.text()).doesNotContain("0 of 0");

    fire = true;
    Explanations report = explain(given);
    assertThat(outlooks(report))
        .containsEntry("literal", "Silent: no B (of 1) passes `total > 100`.")
        .containsEntry("grouped", "Silent: its agenda group \"<i>\" has no focus (see --focus).")
        .containsEntry("expired", "Silent: its date-expires, 2020-01-01, has passed.")
        .containsEntry("early", "Silent: its date-effective, 2999-01-01, has not come.")
        .containsEntry("join", "Silent: no combination of facts passes `a > $b.a`.")
        .containsEntry("hopeless", "Silent: no A (of 1) passes `id == 7`.")
        .containsEntry("pong", "Silent: there is no Pong.")
        .containsEntry("asked", "Fired: once.")
        .containsEntry("notify", "Fired: once.")
        .containsEntry("vip", "Fired: once.")
        .containsEntry("later", "Fired: once.");
    assertThat(report.html())
        .containsSubsequence("<h1>", "6 fired, 9 silent", "Summary", "&lt;i&gt;")
        .doesNotContain("<i>");
    assertThat(report.only(List.of("p*ng", "vip")).rules())
        .extracting(rule -> rule.rule().rule())
        .containsExactly("vip", "ping", "pong");
    assertThatThrownBy(() -> report.only(List.of("notfy"))).hasMessageContaining("notify");
  }

  @Test
  void laterGroupIsJudgedOnTheFactsOfItsTurn() throws IOException {
    Given given = new Given(folder).facts(FACTS);
    given.focus.addAll(List.of("first", "second", "third"));
    given.file(
        "a.drl",
        TYPES
            + """
            rule start agenda-group "first" when $a : A(tier == "gold") then modify($a) { setTier("open") } end
            rule note agenda-group "second" when B() then end
            rule missed agenda-group "second" when $a : A(tier == "open") B(a > $a.id) then end
            rule close agenda-group "third" when $a : A() then delete($a); end
            """);
    fire = true;
    Explanations report = explain(given);
    assertThat(outlooks(report))
        .containsEntry("close", "Fired: once.")
        .containsEntry(
            "missed",
            "Silent: when its group got the focus, no combination of facts passes `a > $a.id`.");
  }

  @Test
  void textsThatOnlyLookAlikeAreShownAsEscapes() throws IOException {
    Given given =
        new Given(folder)
            .facts("{'@type':'A','id':1,'tier':'Zu\u0308rich'}")
            .file("a.drl", TYPES + "rule r when A(tier == \"Z\u00fcrich\") then end");
    assertThat(outlooks(explain(given)).get("r"))
        .contains("Zu\\u0308rich", "Z\\u00FCrich", "only look alike");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void leadsWithTheLargeJoinsThatPhreakCannotIndex(Compiler compiler) throws IOException {
    Given given =
        new Given(folder)
            .facts(
                "{'@type':'A','id':1,'tier':'x'}\n".repeat(200)
                    + "{'@type':'B','a':1,'total':5}\n".repeat(100));
    given.compiler = compiler;
    given.file(
        "a.drl",
        TYPES
            + """
            rule keyed when $a : A() B(a == $a.id) then end
            rule late when $a : A() $b : B() $p : Ping(a == $a.id, a == $b.a) then end
            rule call when $a : A() A(tier.equals($a.tier)) then end
            query of(int $id) B(a == $id) end
            """);
    assertThat(explain(given).text())
        .startsWith("Phreak has no index for a join in \"call\", \"late\".")
        .containsSubsequence(
            "a.drl:9",
            "A scan: Phreak tests every A (200) for every A (200), about 40,000 tests.",
            "A(tier == $a.tier)",
            "a.drl:8",
            "A cross product: Phreak keeps every B (100) with every A (200), about 20,000 rows.",
            "$b : B(a == $p.a)")
        .contains("a == $id  [")
        .doesNotContain("Constraint@", "a constraint on");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void sizesAJoinByTheFactsThatPassItsPatterns(Compiler compiler) throws IOException {
    Given given =
        new Given(folder)
            .facts(
                "{'@type':'A','id':1,'tier':'x'}\n".repeat(200)
                    + "{'@type':'A','id':2,'tier':'y'}\n"
                    + "{'@type':'B','a':1,'total':5}\n".repeat(100));
    given.compiler = compiler;
    given.file(
        "a.drl",
        TYPES
            + """
            rule narrow when A(id == 2) B() then end
            rule waiting when A(tier == "z") B() then end
            rule drain salience -1 when $b : B() then delete($b); end
            """);
    String narrow = "every B (100) with every A (1 of 201), about 100 rows.";
    assertThat(explain(given).text())
        .startsWith("Phreak has no index for a join in \"waiting\".")
        .contains("every A (201), up to 20,100 rows.", narrow);
    fire = true;
    assertThat(explain(given).text()).contains(narrow);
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
        .containsEntry("drop", "Fired: once.")
        .containsEntry("large", "Silent: no B (of 1) passes `total > least`.")
        .containsEntry("heard", "Silent: no String (of 1) passes `length > 9`.");
  }
}
