package dev.corgi.compare.report;

import static org.apache.commons.text.StringEscapeUtils.escapeHtml4;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** A relation graph as SVG: variables in written order from left to right, relations as arcs. */
public record GraphPicture(List<Box> boxes, List<Arc> arcs) {
  private static final int PITCH = 190;
  private static final int WIDTH = 150;
  private static final int LEVEL = 30;

  /** A variable, in up to three lines. */
  public record Box(List<String> lines, boolean emptied) {}

  /** The conditions between two boxes; dashed if no index serves one of them. */
  public record Arc(int from, int to, String text, boolean dashed) {}

  String svg() {
    int[] levels = levels();
    int top = LEVEL * (Arrays.stream(levels).max().orElse(0) + 1);
    StringBuilder out =
        new StringBuilder(
            "<svg role=\"img\" aria-label=\"Relation graph\" width=\"%s\" height=\"%s\">"
                .formatted(PITCH * boxes.size(), top + 70));
    for (int i = 0; i < arcs.size(); i++) {
      Arc arc = arcs.get(i);
      // A longer arc leaves its boxes further out, so that it passes over the shorter ones.
      int inset = Math.max(-WIDTH / 2 + 8, 44 - 14 * levels[i]);
      int left = centre(arc.from()) + inset;
      int right = centre(arc.to()) - inset;
      int y = top - LEVEL * levels[i] + 8;
      out.append(
          "<g><title>%s</title><path class=\"%s\" d=\"M%s %sV%sH%sV%s\"/>"
              .formatted(
                  escapeHtml4(arc.text()),
                  arc.dashed() ? "scan" : "index",
                  left,
                  top,
                  y,
                  right,
                  top));
      out.append(
              text(
                  "relation",
                  (left + right) / 2,
                  y - 5,
                  arc.text(),
                  (PITCH * (arc.to() - arc.from()) - 10) / 7))
          .append("</g>");
    }
    for (int i = 0; i < boxes.size(); i++) {
      Box box = boxes.get(i);
      out.append(
          "<rect class=\"%s\" x=\"%s\" y=\"%s\" width=\"%s\" height=\"64\" rx=\"8\"/>"
              .formatted(
                  box.emptied() ? "emptied" : "variable", centre(i) - WIDTH / 2, top, WIDTH));
      for (int line = 0; line < box.lines().size(); line++) {
        out.append(
            text(
                line == 0 ? "name" : "",
                centre(i),
                top + 19 + 18 * line,
                box.lines().get(line),
                21));
      }
    }
    return out.append("</svg>").toString();
  }

  /** Puts each arc above the shorter ones that it overlaps. */
  private int[] levels() {
    int[] levels = new int[arcs.size()];
    int[] skyline = new int[boxes.size()];
    IntStream.range(0, arcs.size())
        .boxed()
        .sorted(Comparator.comparingInt(i -> arcs.get(i).to() - arcs.get(i).from()))
        .forEach(
            i -> {
              Arc arc = arcs.get(i);
              levels[i] = Arrays.stream(skyline, arc.from(), arc.to()).max().orElse(0) + 1;
              Arrays.fill(skyline, arc.from(), arc.to(), levels[i]);
            });
    return levels;
  }

  private static int centre(int box) {
    return PITCH * box + PITCH / 2;
  }

  private static String text(String style, int x, int y, String text, int room) {
    return "<text class=\"%s\" x=\"%s\" y=\"%s\">%s</text>"
        .formatted(style, x, y, escapeHtml4(StringUtils.abbreviate(text, room)));
  }
}
