package dev.corgi.compare.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Numbers as reports show them: three significant digits. */
public final class Format {
  private Format() {}

  public static String number(double value) {
    if (!Double.isFinite(value)) {
      return "-";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    return Math.abs(value) >= 1000 ? count(rounded.longValue()) : rounded.toPlainString();
  }

  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  /** Returns a count with its noun, such as "1 rule" or "2 rules". */
  public static String some(long count, String noun) {
    return count(count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** Lists the paths that the user gave, with a folder's name in place of dots. */
  public static String paths(List<String> given) {
    return given.stream()
        .map(
            path ->
                path.matches("[./\\\\]+")
                    ? Path.of(path).toAbsolutePath().normalize().toFile().getName() + "/"
                    : path)
        .collect(Collectors.joining(", "));
  }

  public static String ratio(double value) {
    return Double.isFinite(value) ? number(value) + "x" : "-";
  }

  public static String bytes(@Nullable Long bytes) {
    if (bytes == null) {
      return "-";
    }
    return bytes < 1 << 20 ? number(bytes / 1024.0) + " KB" : number(bytes / 1048576.0) + " MB";
  }

  /** Replaces the characters with which users' text could command a terminal. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\\n]]", " ");
  }

  /** Lists the first few of some texts, and counts the rest. */
  public static String few(List<String> texts, int most) {
    return String.join(", ", texts.subList(0, Math.min(most, texts.size())))
        + (texts.size() > most ? " and " + count(texts.size() - most) + " more" : "");
  }

  public static String quoted(String name) {
    return "\"" + name + "\"";
  }

  /** Like {@link #number}, without the digits that no clock can vouch for. */
  public static String millis(double value) {
    if (value >= 1) {
      return number(value);
    }
    return value == 0 ? "0" : value < 0.01 ? "<0.01" : String.format(Locale.ROOT, "%.2f", value);
  }
}
