package dev.corgi.compare.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Time by rule, for a chart on a linear scale.
 *
 * @param series the names of the one or two bars that each rule has
 */
public record RuleChart(String title, List<String> series, List<Row> rows) {
  private static final int MOST_ROWS = 12;

  /** A rule, with its milliseconds in each series. */
  public record Row(String rule, List<Double> millis) {
    double longest() {
      return Collections.max(millis);
    }
  }

  /** Returns the rules that took longest, and one row for all the others. */
  List<Row> shown() {
    List<Row> sorted =
        rows.stream()
            .filter(row -> row.longest() > 0)
            .sorted(Comparator.comparingDouble(Row::longest).reversed())
            .toList();
    if (sorted.size() <= MOST_ROWS) {
      return sorted;
    }
    List<Row> rest = sorted.subList(MOST_ROWS - 1, sorted.size());
    Row others =
        new Row(
            Format.count(rest.size()) + " other rules",
            IntStream.range(0, series.size())
                .mapToObj(i -> rest.stream().mapToDouble(row -> row.millis.get(i)).sum())
                .toList());
    return Stream.concat(sorted.stream().limit(MOST_ROWS - 1), Stream.of(others)).toList();
  }
}
