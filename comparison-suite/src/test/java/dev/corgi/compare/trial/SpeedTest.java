package dev.corgi.compare.trial;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The words for given times. */
class SpeedTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          90 14 14.1 13.9 14 14.2 14 | 0   | true  | CORGI takes 1.4 times as long as Phreak.
          9 2.5 2.5 2.5 2.5 2.5 2.5  | 0   | true  | Phreak takes 4.0 times as long as CORGI.
          9 10 10.3 10 10.4 10 10.2  | 0   | true  | No measurable difference in speed.
          90 14 14.1 13.9 14 14.2 14 | 0.5 | false | CORGI takes 1.4 times as long as Phreak. The ratio had not settled after 7 rounds
          40 36 33 30 27 24 21       | 0   | false | CORGI takes 2.8 times
          9 5 25 8 19 6 20           | 0   | false | No measurable difference in speed so far.
          13                         | 0   | false | No measurable difference in speed so far.
          0.1                        | 0   | false | Phreak takes 100 times
          """)
  void againstTenMillisecondsOnPhreak(
      String times, double compiling, boolean settled, String words) {
    Speed speed =
        Speed.of(
            Arrays.stream(times.split(" "))
                .map(time -> new Speed.Round(10, Double.parseDouble(time), compiling))
                .toList());
    assertThat(speed.sentence("Phreak", "CORGI")).startsWith(words);
    assertThat(speed.settled()).isEqualTo(settled);
  }
}
