package dev.corgi.compare.report;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.math.NumberUtils;
import org.jline.terminal.TerminalBuilder;
import org.jline.utils.WCWidth;

/** The width and the encoding of the text that the commands print. */
public final class Terminal {
  private static final int USUAL_COLUMNS = 100;
  private static final int LEAST_COLUMNS = 40;

  private Terminal() {}

  /** Returns {@code COLUMNS}, or else the terminal's width, or else one that suits a log. */
  @SuppressWarnings("SystemConsoleNull") // Where it is never null, JLine finds no width.
  static int columns() {
    int columns = NumberUtils.toInt(System.getenv("COLUMNS"));
    if (columns <= 0 && System.console() != null) {
      try (org.jline.terminal.Terminal terminal = TerminalBuilder.builder().dumb(true).build()) {
        columns = terminal.getWidth();
      } catch (IOException unknown) {
        return USUAL_COLUMNS;
      }
    }
    return columns <= 0 ? USUAL_COLUMNS : Math.max(columns, LEAST_COLUMNS);
  }

  /** Returns the columns that a text takes: two for a Chinese character, none for an accent. */
  static int widthOf(String text) {
    return text.codePoints().map(c -> Math.max(0, WCWidth.wcwidth(c))).sum();
  }

  /** Shortens a text in the middle, since the rows of a decision table differ only at the end. */
  static String shorten(String text, int width) {
    if (widthOf(text) <= width) {
      return text;
    }
    int[] all = text.codePoints().toArray();
    for (int kept = Math.min(all.length, width); ; kept--) {
      String cut =
          new String(all, 0, kept - kept / 2)
              + "..."
              + new String(all, all.length - kept / 2, kept / 2);
      if (kept == 0 || widthOf(cut) <= width) {
        return cut;
      }
    }
  }

  /** Under {@code LC_ALL=C} Java would print a question mark for each letter beyond ASCII. */
  public static void preferUtf8ToAscii() {
    String encoding = System.getProperty("native.encoding", "");
    if (StandardCharsets.US_ASCII.aliases().contains(encoding) || encoding.equals("US-ASCII")) {
      System.setOut(new PrintStream(System.out, true, StandardCharsets.UTF_8));
      System.setErr(new PrintStream(System.err, true, StandardCharsets.UTF_8));
    }
  }
}
