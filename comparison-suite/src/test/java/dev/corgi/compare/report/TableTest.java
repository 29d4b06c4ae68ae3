package dev.corgi.compare.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  @ParameterizedTest
  @ValueSource(ints = {40, 60, 80, 200})
  void fitsWhateverTheNamesAndKeepsEveryFigure(int columns) {
    List<String> figures = List.of("Same matches", "1,000,001", "2,000,002", "3,000,003");
    List<List<String>> rows =
        Stream.of("row of a table ".repeat(20) + "_17", "\u898f\u5247".repeat(60), "e\u0301\n\tx")
            .map(name -> Stream.concat(Stream.of(name), figures.stream()).toList())
            .toList();
    String text = new Table("t", List.of("Rule", "a", "b", "c", "d"), rows).text(columns);
    assertThat(text).contains(figures).contains("_17");
    assertThat(text.lines())
        .allSatisfy(line -> assertThat(Terminal.widthOf(line)).isLessThanOrEqualTo(columns));
    assertThat(text.lines().skip(1).limit(4).map(Terminal::widthOf).distinct()).hasSize(1);
  }
}
