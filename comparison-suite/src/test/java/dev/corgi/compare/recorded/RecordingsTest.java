package dev.corgi.compare.recorded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.report.Check;
import dev.corgi.compare.report.Demands;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Recordings in version 1 of the format, which every later release must read too. */
class RecordingsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final String RULE =
      """
      {"packageName":"p","rule":"r","matcher":"CORGI","reason":"all is supported",
       "takenByAuto":true,"compared":2,"uncompared":0,"matches":5,"firings":5,"phreakNanos":3000000,
       "corgiNanos":1000000,"searchNanos":0,"uncomparedNanos":0,"peakPartialMatches":7,
       "factsAtPeak":4,"differences":0,"firstDifference":null,"reorderings":0,
       "firstReordering":null,"failures":{},"stops":{},"unannounced":[],"passedLookahead":false}
      """;

  /** Ten evaluations, none of them long. Release 0.1 did not record that. */
  private static final String STEADY =
      "'compared':10,'longestPhreakNanos':1,'longestCorgiNanos':1,";

  @TempDir Path folder;

  private Demands demands = Demands.USUAL;

  /** Returns a recording of one rule, with some of its fields replaced. */
  private static String recording(String id, long toMillis, String fields) throws IOException {
    ObjectNode rule = (ObjectNode) JSON.readTree(RULE);
    rule.setAll((ObjectNode) JSON.readTree("{" + fields.replace('\'', '"') + "}"));
    return """
    {"format":"corgi-recording","version":1,"id":"%s","fromMillis":0,"toMillis":%d,
     "drools":"10.2.0","sessions":{"shadow":3},"problems":[],"rules":[%s]}
    """
        .formatted(id, toMillis, rule);
  }

  private Seen merge(String... recordings) throws IOException {
    for (int i = 0; i < recordings.length; i++) {
      Files.writeString(folder.resolve("corgi-" + i + ".json"), recordings[i]);
    }
    return Recordings.merge(List.of(folder), demands);
  }

  private static String differing(long millis, String fact) {
    return "'differences':1,'firstDifference':{'millis':%d,'kind':'MADE','phreak':['%s'],'corgi':null}"
        .formatted(millis, fact);
  }

  @Test
  void addsUpJvmsAndKeepsTheEarliestDifference() throws IOException {
    Seen seen =
        merge(
            recording("a", 9000, differing(5000, "Late#1")),
            recording("b", 9000, differing(2000, "Early#2") + ",'unannounced':['total']"),
            recording("c", 9000, "'peakPartialMatches':70,'factsAtPeak':12,'laterField':1"));
    assertThat(seen.verdict()).isEqualTo(Seen.Verdict.DIFFERENT);
    assertThat(seen.text())
        .startsWith("Different: CORGI had other matches than Phreak in 1 of 1 compared rule.")
        .contains(
            "9 KieSessions (shadow: 9) in 3 JVMs",
            "The matches differed in 2 KieSessions. First at 1970-01-01T00:00:02Z: Phreak made"
                + " (Early#2), and CORGI did not.",
            "Changed without modify or update: total.")
        .containsPattern("r +Other matches +15 +9.0 +3.0 +70 +0 +12");
  }

  @Test
  void jvmThatBackedARuleOutDoesNotChangeTheAdvice() throws IOException {
    Seen seen =
        merge(
            recording("a", 1, STEADY + "'phreakNanos':400000000"),
            recording("b", 1, "'compared':0,'matcher':'PHREAK','takenByAuto':false"));
    assertThat(seen.text()).contains("corgi.matcher=auto gives it to CORGI.");
  }

  @Test
  void countsTwoCopiesOfARecordingOnce() throws IOException {
    Seen seen = merge(recording("a", 2, "'matches':9"), recording("a", 1, ""));
    assertThat(seen.jvms()).isEqualTo(1);
    assertThat(seen.rules().get(0).seen().matches()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'matches':1                              | IDENTICAL  | Identical: CORGI had Phreak's matches
          'reorderings':1                          | REORDERED  | If the order of its firings matters
          'failures':{'Oops at X':2}               | UNFINISHED | In 2 KieSessions CORGI threw Oops at X.
          'compared':0                             | UNFINISHED | Never compared, so unproven: 1 rule.
          'stops':{'it rained':1}                  | IDENTICAL  | compared no further, because it rained.
          'compared':0,'matcher':'PHREAK'          | UNFINISHED | It stays on Phreak, because
          'peakPartialMatches':5000                | IDENTICAL  | far outnumber its facts
          'passedLookahead':true,'matches':90000   | IDENTICAL  | Only 5 of its 90,000 matches fired.
          """)
  void givesAVerdictAndAdvice(String fields, Seen.Verdict verdict, String sentence)
      throws IOException {
    Seen seen = merge(recording("a", 1, fields));
    assertThat(seen.verdict()).isEqualTo(verdict);
    assertThat(seen.text()).contains(sentence);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'phreakNanos':400000000                    | Phreak took 400 times as long as CORGI.
          'corgiNanos':300000000,'takenByAuto':false | corgi.matcher=auto leaves it on Phreak.
          'corgiNanos':300000000,'peakPartialMatches':5000 | CORGI took 100 times as long
          """)
  void steadyTimesGiveOnePieceOfAdvice(String fields, String sentence) throws IOException {
    assertThat(merge(recording("a", 1, STEADY + fields)).rules().get(0).advice())
        .singleElement()
        .asString()
        .contains(sentence);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'corgiNanos':300000000",
        "'compared':900,'corgiNanos':300000000,'longestPhreakNanos':9,'longestCorgiNanos':299000000"
      })
  void oneColdRunOrPauseGivesNoAdvice(String fields) throws IOException {
    Seen seen = merge(recording("a", 1, fields));
    assertThat(seen.rules().get(0).advice()).isEmpty();
    assertThat(seen.text()).contains("Too little ran to be timed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'matches':1                     | false |   | 0   | 0
          'reorderings':1                 | false |   | 0   | 1
          'reorderings':1                 | true  |   | 0   | 0
          'reorderings':1,'anyOrder':true | false |   | 0   | 0
          'differences':1                 | true  |   | 0   | 1
          'failures':{'Oops':1}           | false |   | 0   | 3
          'matches':0                     | false |   | 0   | 3
          'matches':1                     | false | 7 | 50  | 0
          'matches':1                     | false | 6 | 0   | 1
          'matches':1                     | false |   | 51  | 3
          """)
  void exitCodeOfTheGate(String fields, boolean anyOrder, Long most, int percent, int code)
      throws IOException {
    demands = new Demands(anyOrder, most, percent);
    Seen seen =
        merge(
            recording("a", 1, fields),
            recording("b", 1, "'rule':'idle','matches':0,'peakPartialMatches':0"));
    assertThat(Check.exitCode(seen.checks())).isEqualTo(code);
  }

  @Test
  void sentenceThatHoldsForManyRulesComesOnce() throws IOException {
    String[] many = new String[20];
    for (int i = 0; i < many.length; i++) {
      many[i] = recording("j" + i, 1, "'rule':'r" + i + "','matcher':'PHREAK','compared':0");
    }
    Seen seen = merge(many);
    assertThat(seen.html()).containsOnlyOnce("It stays on Phreak, because").contains("r19");
    assertThat(seen.text()).containsOnlyOnce("It stays on Phreak, because");
  }

  @Test
  void namesStayText() throws IOException {
    assertThat(merge(recording("a", 1, "'rule':'<script>x</script>','reorderings':1")).html())
        .contains("&lt;script&gt;x")
        .doesNotContain("<script>");
  }

  @Test
  void readsWhatAnEditorHasSavedAgain() throws IOException {
    String saved = recording("a", 1, "'rule':'Größe'").replace("\n", "\r\n");
    Files.write(folder.resolve("corgi-1.json"), saved.getBytes(StandardCharsets.UTF_16));
    assertThat(merge().rules().get(0).seen().rule()).isEqualTo("Größe");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version":1     | "version":2     | has version 2 of the format
          corgi-recording | something-else  | it lacks "format"
          "compared":2,   | ''              | rules[0].compared is missing
          "stops":{}      | "stops":null    | rules[0].stops is missing or has a wrong value
          "matches":5     | "matches":"n/a" | rules[0].matches is missing or has a wrong value
          false}]}        | fa              | its JSON is broken at line 2
          """)
  void refusesADamagedRecordingByName(String good, String bad, String message) {
    assertThatThrownBy(() -> merge(recording("a", 1, ""), recording("b", 1, "").replace(good, bad)))
        .isInstanceOf(BadInput.class)
        .hasMessageContainingAll("corgi-1.json", message);
  }

  @Test
  void refusesAnEmptyFile() {
    assertThatThrownBy(() -> merge("")).hasMessageContainingAll("corgi-0.json", "it is empty");
  }

  @Test
  void namesTheFoldersBelowThatHoldRecordings() throws IOException {
    Path module = Files.createDirectories(folder.resolve("pricing/target/corgi"));
    Files.writeString(
        module.resolve("corgi-" + UUID.randomUUID() + ".json"), recording("a", 1, ""));
    assertThatThrownBy(this::merge).hasMessageEndingWith("Name those to merge: " + module);
  }

  @Test
  void saysHowToGetARecording() {
    assertThatThrownBy(this::merge).hasMessageContainingAll("no recording", "-Dcorgi.report=");
  }
}
