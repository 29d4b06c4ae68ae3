package dev.corgi.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.runtime.KieSession;

/** The runnable jar and the launcher, from a folder outside the project. */
public class CommandIT extends Commands {
  private static final String TYPES = "declare A id : int end\n";

  /** A fact class of the user's. */
  public record Parcel(int weight) {}

  /** Sets a global, and gives the matchers different facts. */
  public static final class Uneven implements Consumer<KieSession> {
    @Override
    public void accept(KieSession session) {
      session.setGlobal("log", new ArrayList<>());
      session.insert(new Parcel(1));
      session.insert(new Parcel(2));
      if (session.getClass().getName().startsWith("dev.corgi")) {
        session.insert(new Parcel(3));
      }
    }
  }

  private void write(String rules, int facts) throws IOException {
    Files.writeString(folder.resolve("rules.drl"), TYPES + rules);
    Files.writeString(
        folder.resolve("a.csv"),
        IntStream.range(0, facts)
            .mapToObj(id -> id + "\n")
            .collect(Collectors.joining("", "id\n", "")));
  }

  @Test
  void launcherComparesTheValentineRule() throws Exception {
    Run run =
        start(
            List.of(ROOT.resolve("corgi").toString()),
            "compare ROOT/examples/valentine/valentine-2.drl --facts"
                + " ROOT/examples/valentine/facts-50.json --timing 1");
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.out())
        .startsWith("Identical: 12,762 firings")
        .containsPattern("times as long as|No measurable difference")
        .containsPattern("two valentines +CORGI +12,762 +12,762");
  }

  @Test
  @Tag("slow")
  void pricingExampleUnderTheExecutableModel() throws Exception {
    Run run =
        corgi(
            "compare ROOT/examples/pricing --facts ROOT/examples/pricing/facts.jsonl --facts"
                + " Line=ROOT/examples/pricing/lines.csv --compiler model --timing 1 --json");
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.json().get("version").asInt()).isEqualTo(1);
    assertThat(run.json().get("corgiFirings").asInt()).isGreaterThan(100);
    assertThat(run.json().findValuesAsText("matcher")).containsOnly("CORGI");
  }

  @Test
  void benchListsItsWorkloadsByFamily() throws Exception {
    assertThat(corgi("bench --help").out()).containsPattern("puzzles \\(Puzzles\\)\\s+greedy, ");
  }

  @Test
  void kjarAndScenarioThatDiffer() throws Exception {
    try (ZipOutputStream jar =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("rules.jar")))) {
      jar.putNextEntry(new ZipEntry("META-INF/kmodule.xml"));
      jar.write(
          "<kmodule xmlns='http://www.drools.org/xsd/kmodule'><kbase name='post' packages='post'/></kmodule>"
              .getBytes(StandardCharsets.UTF_8));
      jar.putNextEntry(new ZipEntry("post/rules.drl"));
      jar.write(
          "package post; import dev.corgi.compare.CommandIT.Parcel; global java.util.List log; rule \"<b>heavier\" when $p : Parcel() Parcel(weight > $p.weight) then log.add($p); end"
              .getBytes(StandardCharsets.UTF_8));
    }
    Run run =
        corgi(
            "compare rules.jar --timing 0 --classpath ROOT/comparison-suite/target/test-classes"
                + " --scenario "
                + Uneven.class.getName());
    assertThat(run.code()).as(run.err()).isEqualTo(1);
    assertThat(run.out())
        .contains("Different: 1 firing on Phreak, 3 on CORGI", "#3 Parcel(weight=3)");
    assertThat(page("compare")).contains("&lt;b&gt;heavier").doesNotContain("<b>");
  }

  @Test
  @Tag("slow")
  void phreakOutOfMemoryStillReportsCorgiAndKeepsTheEarlierReport() throws Exception {
    write("rule loose when A() A() A() then end", 400);
    Files.writeString(
        Files.createDirectory(folder.resolve("corgi-results")).resolve("compare.html"), "earlier");
    Run run = corgi("compare rules.drl --facts A=a.csv --limit 10 --heap 96m");
    assertThat(run.code()).as(run.err()).isEqualTo(3);
    assertThat(run.out())
        .contains("Phreak did not finish: out of memory")
        .containsPattern("loose +CORGI +- +10");
    assertThat(page("compare")).isEqualTo("earlier");
  }

  @Test
  void folderWithoutRulesIsNamedEvenAfterOneWithRules() throws Exception {
    write("rule pair when A() A() then end", 2);
    Files.move(
        folder.resolve("a.csv"), Files.createDirectory(folder.resolve("data")).resolve("a.csv"));
    Run run = corgi("explain rules.drl data");
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains("data holds no rule files");
  }

  @Test
  @Tag("slow")
  void ruleBaseThatNeverStopsIsCaught() throws Exception {
    write("rule again when $a : A() then update($a); end", 1);
    Run run = corgi("compare rules.drl --facts A=a.csv");
    assertThat(run.code()).as(run.err()).isEqualTo(3);
    assertThat(run.out()).contains("had not stopped after 1,000,000 firings", "again\" fired most");
  }

  @Test
  @Tag("slow")
  void explainsASpreadsheet() throws Exception {
    write("", 3);
    String[][] cells = {
      {"RuleSet", "defaultpkg"},
      {},
      {"RuleTable gaps"},
      {"CONDITION", "CONDITION", "ACTION"},
      {"$a : A", "A"},
      {"id >= $param", "id > $a.id + $param", "System.out.println($param);"},
      {"from", "gap", "say"},
      {"0", "5", "1"}
    };
    try (XSSFWorkbook book = new XSSFWorkbook();
        OutputStream out = Files.newOutputStream(folder.resolve("gaps.xlsx"))) {
      Sheet sheet = book.createSheet();
      for (int row = 0; row < cells.length; row++) {
        sheet.createRow(row);
        for (int column = 0; column < cells[row].length; column++) {
          sheet.getRow(row).createCell(column).setCellValue(cells[row][column]);
        }
      }
      book.write(out);
    }
    Run run = corgi("explain rules.drl gaps.xlsx --facts A=a.csv");
    assertThat(run.out())
        .as(run.err())
        .contains("Runs on CORGI", "[sorted keys]", "No match. Emptied by: id > $a.id + 5");
    assertThat(page("explain")).contains("<svg", "id &gt; $a.id + 5");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          classic | A(idd == 1)  | rules.drl:4: | Did you mean "id"?
          model   | Missing()    | rules.drl:4: | "Missing" is unknown
          classic | A(id == 1    | rules.drl:   | Check this line
          """)
  void mistakeInARuleGetsItsLine(String compiler, String pattern, String place, String advice)
      throws Exception {
    write("rule r\nwhen\n" + pattern + "\nthen\nend", 1);
    Run run = corgi("explain rules.drl --compiler " + compiler);
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(place, advice).doesNotContain("\tat ");
  }

  @ParameterizedTest
  @CsvSource({
    "valentine --sizes 70, --sizes",
    "valentine --heap lots, --heap",
    "valentine --reading poem, --reading",
    "valentine --size 50, --size",
    "bench chian, chain",
    "compare rules.drl, --facts",
    "explain rules.drl --fire, --facts",
    "report . --order some, --order",
    "explain rules.drl --matcher rete, --matcher"
  })
  void badFlagGetsOneLine(String arguments, String word) throws Exception {
    Run run = corgi(arguments);
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).hasLineCount(1).contains(word);
  }

  @Test
  @Tag("slow")
  void valentineSkipsWhatIsLargerThanAFailure() throws Exception {
    Run run =
        corgi(
            "valentine --valentines 1 --sizes 400,1000 --all-matches 0 --heap 64m --timeout 60"
                + " --compiler classic --json");
    assertThat(run.code()).as(run.err()).isZero();
    assertThat(run.json().at("/findings/0").asText())
        .contains("597 firings on CORGI, Phreak, Evrete");
    List<String> outcomes = new ArrayList<>();
    run.json()
        .at("/sweeps/1/measurements")
        .forEach(m -> outcomes.add(m.get("engine").asText() + " " + m.get("status").asText()));
    assertThat(outcomes)
        .containsSubsequence("CORGI OK", "Phreak OUT_OF_MEMORY", "CORGI OK", "Phreak SKIPPED");
    assertThat(page("valentine")).contains("data-sweep").doesNotContain("<script src");
  }

  @Test
  @Tag("slow")
  void benchMeasuresAWorkloadByName() throws Exception {
    Run run = corgi("bench band --quick --engines corgi --compiler classic --heap 256m --json");
    assertThat(run.code()).as(run.err() + run.out()).isZero();
    assertThat(run.json().at("/sweeps/0/measurements/0/allocatedBytes").asLong()).isPositive();
    assertThat(run.json().get("findings").toString()).contains("band: 9,999 firings");
    assertThat(run.json().at("/runs/0/searched")).hasSize(1);
  }
}
