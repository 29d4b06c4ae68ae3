package dev.corgi.compare.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.io.ResourceType;
import org.kie.internal.utils.KieHelper;

/** Facts as people have them give the same objects as clean ones, or a message. */
class FactFileTest {
  private static final FactTypes TYPES =
      new FactTypes(
          new KieHelper()
              .addContent(
                  """
                  declare Sale shopName : String  amount : java.math.BigDecimal  day : java.time.LocalDate  count : int end
                  rule r when Sale() Thread() then end
                  """,
                  ResourceType.DRL)
              .build());
  private static final String CLEAN =
      "shopName,amount,day,count\nCafé,1234.5,2024-03-04,1\nInn,0.25,2024-12-31,2000\n";

  private final List<String> notes = new ArrayList<>();
  private boolean skipUnknown;

  @TempDir Path folder;

  private String read(String name, String text, String charset) throws IOException {
    Path file = Files.write(folder.resolve(name), text.getBytes(Charset.forName(charset)));
    return FactFile.read(
            (name.endsWith(".csv") ? "Sale=" : "") + file,
            TYPES,
            "windows-1252",
            skipUnknown,
            notes::add)
        .newFacts()
        .toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252"})
  void onlyAccentIsTheLastLetter(String charset) throws IOException {
    assertThat(read("s.csv", "count,shopName\n" + "1,Inn\n".repeat(3000) + "2,Café", charset))
        .contains("shopName=Café,");
  }

  @Test
  void utf16WithoutAMarkIsRefusedWithTheRemedy() {
    assertThatThrownBy(() -> read("s.csv", CLEAN, "UTF-16LE")).hasMessageContaining("--encoding");
  }

  @ParameterizedTest
  @ValueSource(strings = {",$,,", "text,EUR,date,pieces"})
  void rowOfUnitsIsNamed(String units) {
    assertThatThrownBy(
            () ->
                read(
                    "s.csv",
                    CLEAN.replaceFirst("\n", "\n" + units.replace("$", "\\$") + "\n"),
                    "UTF-8"))
        .hasMessageContainingAll("s.csv:2", "looks like units, or a second header");
  }

  @Test
  void decomposedAccentIsKeptWithANote() throws IOException {
    assertThat(read("s.csv", "count,shopName\n1,Cafe\u0301", "UTF-8")).contains("Cafe\u0301");
    assertThat(notes).singleElement().asString().contains("decomposed accents");
  }

  private String clean() throws IOException {
    String facts = read("clean.csv", CLEAN, "UTF-8");
    assertThat(facts).contains("shopName=Café, amount=1234.5, day=2024-03-04, count=1");
    return facts;
  }

  @ParameterizedTest
  @ValueSource(strings = {"x-UTF-16LE-BOM", "UTF-16", "windows-1252"})
  void encodings(String charset) throws IOException {
    assertThat(read("sales.csv", CLEAN, charset)).isEqualTo(clean());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufeffshopName,amount,day,count\r\n"
            + "Café,1234.5,2024/03/04,1\r\n\r\n"
            + ",,,\r\n"
            + "Inn,0.25,20241231,2000\r\n",
        "Sales, by shop\n\n"
            + "Shop Name; AMOUNT ;Day;Count\n"
            + "Café;1.234,5;04.03.2024;1\n"
            + "Inn;0,25;31.12.2024;2.000\n",
        "shop_name\tamount\tday\tcount\n"
            + "Café\t1,234.5\t03/04/2024\t1\n"
            + "Inn\t.25\t12/31/2024\t2,000\n",
        "sep=,\n"
            + "shopName,amount,day,count,\n"
            + "Café,\"1 234,5\",04/03/2024,1,\n"
            + "Inn,\"0,25\",31/12/2024 00:00,2000,\n",
        "shopName,amount,day,count\nCafé,1234.5,\"March 4th, 2024\",1.0\nInn,0.25,31-Dec-2024,2000"
      })
  void tables(String text) throws IOException {
    assertThat(read("sales.csv", text, "UTF-8")).isEqualTo(clean());
  }

  @ParameterizedTest
  @ValueSource(strings = {"[%s,\n%s]", "%s\n\n%s\n"})
  void json(String layout) throws IOException {
    String text =
        layout.formatted(
            "{'@type':'Sale','shopName':'Café','amount':1234.5,'day':'2024-03-04','count':1}",
            "{'@type':'sale','shop name':'Inn','amount':'0.25','day':'31 Dec 2024','count':2000}");
    assertThat(read("sales.json", text.replace('\'', '"'), "UTF-8")).isEqualTo(clean());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a.csv | count,made_at\\n7,today",
        "a.json | {\"@type\":\"Sale\",\"made_at\":{},\"count\":7}"
      })
  void unknownFieldIsSkippedOnRequest(String name, String written) throws IOException {
    String text = written.replace("\\n", "\n");
    assertThatThrownBy(() -> read(name, text, "UTF-8"))
        .hasMessageContaining("--skip-unknown-fields");
    skipUnknown = true;
    assertThat(read(name, text, "UTF-8")).contains("count=7");
    assertThat(notes).singleElement().asString().contains("Sale.made_at");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"Total;3,75 | 1", "Grand total:;9 | 1", ";3,75 | 1", "Inn;3,75 | 0", ";4 | 0"})
  void rowOfTotalsGetsAWarning(String last, int warnings) throws IOException {
    read("a.csv", "shopName;amount\nA;1,5\nB;2,25\n" + last, "UTF-8");
    assertThat(notes)
        .hasSize(warnings)
        .allMatch(note -> note.contains("a.csv:4: this row looks like a total"));
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        Arguments.of(
            "a.csv", "day\n2024-01-01\n03/04/2024", ":3: Sale.day: \"03/04/2024\" is ambiguous"),
        Arguments.of("a.csv", "amount;count\n1,234;1", ":2: Sale.amount: \"1,234\" is ambiguous"),
        Arguments.of(
            "a.csv",
            "count,amout\n1,2",
            ":1: Sale has no field \"amout\" that can be set. Did you mean \"amount\"?"),
        Arguments.of("a.csv", "count,amount\n1,2,5", ":2: \"5\" is in a column without a header"),
        Arguments.of("a.csv", "count,amount\n1", ":2: the row ends before"),
        Arguments.of(
            "a.csv", "count,amount\n,1", ":2: Sale.count: a value of type int cannot be empty"),
        Arguments.of("a.csv", "count\n1.5", ":2: Sale.count: \"1.5\" does not fit"),
        Arguments.of("a.csv", "count\n3000000000", "does not fit the type int"),
        Arguments.of("a.csv", "day\n2024-02-30", "does not fit the type LocalDate"),
        Arguments.of("a.csv", "shopName\n\"open", ":2: a quote is not closed"),
        Arguments.of(
            "a.json",
            "[\n{\"@type\":\"Sael\"}]",
            ":2: the rules neither declare nor match a type \"Sael\". Did you mean \"Sale\"?"),
        Arguments.of("a.json", "{\"@type\":\"java.lang.Thread\"}", "neither declare nor match"),
        Arguments.of("a.json", "{\"count\":1}", "has no \"@type\""),
        Arguments.of("a.json", "{\"@type\":\"Sale\",\"count\":1e999999999}", "does not fit"),
        Arguments.of("a.json", "[{\"@type\":\"Sale\"}", "not valid JSON"),
        Arguments.of("a.json", "{\"a\":".repeat(10_000), "nested deeper than 100"),
        Arguments.of("a.json", "PK\3\4", "is not text"),
        Arguments.of("a.json", "", "is empty"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void mistakeIsNamed(String name, String text, String message) {
    assertThatThrownBy(() -> read(name, text, "UTF-8"))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll(name, message);
  }
}
