package dev.corgi.compare.report;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** Rows of text under a title and a header. The first column is a label, the others figures. */
public record Table(String title, List<String> header, List<List<String>> rows) {
  private static final String GAP = "  ";
  private static final int LEAST_LABEL = 20;

  public String text() {
    return text(Terminal.columns());
  }

  /** Long labels are shortened. Figures never are: those that do not fit go to a further block. */
  String text(int columns) {
    List<List<String>> all =
        Stream.concat(Stream.of(header), rows.stream())
            .map(row -> row.stream().map(cell -> cell.replaceAll("\\p{Cc}", " ")).toList())
            .toList();
    int[] widths = new int[header.size()];
    Arrays.setAll(
        widths,
        column -> all.stream().mapToInt(row -> Terminal.widthOf(row.get(column))).max().orElse(0));
    int figures = Arrays.stream(widths).skip(1).map(width -> width + GAP.length()).sum();
    widths[0] = Math.min(widths[0], Math.max(LEAST_LABEL, columns - figures - GAP.length()));
    StringJoiner blocks =
        new StringJoiner("\n", WordUtils.wrap(title, columns, "\n", true) + "\n", "");
    int from = 1;
    while (from < widths.length) {
      int used = widths[0] + widths[from] + 2 * GAP.length();
      int to = from + 1;
      while (to < widths.length && used + GAP.length() + widths[to] <= columns) {
        used += GAP.length() + widths[to++];
      }
      blocks.add(block(all, widths, from, to));
      from = to;
    }
    return blocks.toString();
  }

  private static String block(List<List<String>> rows, int[] widths, int from, int to) {
    StringBuilder out = new StringBuilder();
    for (List<String> row : rows) {
      String label = Terminal.shorten(row.get(0), widths[0]);
      out.append(GAP).append(label).append(padding(label, widths[0]));
      for (int column = from; column < to; column++) {
        out.append(GAP).append(padding(row.get(column), widths[column])).append(row.get(column));
      }
      out.append('\n');
    }
    return out.toString();
  }

  private static String padding(String cell, int width) {
    return " ".repeat(width - Terminal.widthOf(cell));
  }
}
