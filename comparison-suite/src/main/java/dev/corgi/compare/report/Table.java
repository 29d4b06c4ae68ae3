package dev.corgi.compare.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Rows of text under a title and a header. The first column is a label, the others figures. */
public record Table(String title, List<String> header, List<List<String>> rows) {
  public String text() {
    List<List<String>> all = Stream.concat(Stream.of(header), rows.stream()).toList();
    StringBuilder out = new StringBuilder(title).append('\n');
    int[] widths = new int[header.size()];
    Arrays.setAll(
        widths, column -> all.stream().mapToInt(row -> row.get(column).length()).max().orElse(0));
    for (List<String> row : all) {
      for (int column = 0; column < widths.length; column++) {
        String cell = row.get(column).replace('\n', ' ');
        String padding = " ".repeat(widths[column] - cell.length());
        out.append("  ").append(column == 0 ? cell + padding : padding + cell);
      }
      out.append('\n');
    }
    return out.toString();
  }
}
