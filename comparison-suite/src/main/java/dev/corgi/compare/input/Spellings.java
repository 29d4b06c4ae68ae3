package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How one file writes numbers and dates. Values such as 1,234 and 03/04/2024 have two readings; the
 * file's other values decide between them, and if they do not, the value is refused.
 */
final class Spellings {
  private static final Pattern POINT =
      Pattern.compile("[+-]?(\\d*|[1-9]\\d{0,2}(,\\d{3})+)(\\.\\d+)?([eE][+-]?\\d{1,4})?");
  private static final Pattern COMMA =
      Pattern.compile("[+-]?(\\d*|[1-9]\\d{0,2}(\\.\\d{3})+)(,\\d+)?([eE][+-]?\\d{1,4})?");
  private static final Pattern GROUPING =
      Pattern.compile("(?<=\\d)[ '\u2019\u00a0\u202f](?=\\d{3}(\\D|$))");
  private static final Pattern DATE =
      Pattern.compile(
          "(?:(\\d{4})(\\d\\d)(\\d\\d)|(\\d{1,4}|\\p{Alpha}{3,9})([-/."
              + " ])\\s*(\\d{1,2}|\\p{Alpha}{3,9})[-/., ]+(\\d{1,4}))(?:(?:T|,?"
              + " +)(\\d{1,2}:[\\d:.]+(?: ?[AaPp][Mm])?)"
              + " ?(Z|UTC|[+-]\\d\\d:?\\d\\d)?(?:\\[(.+)])?)?");
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern("H:mm[:ss]")
          .appendFraction(java.time.temporal.ChronoField.NANO_OF_SECOND, 0, 9, true)
          .toFormatter(Locale.ENGLISH);
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("h:mm[:ss]a", Locale.ENGLISH);

  private final boolean pointIsUsual;
  private final Set<Boolean> decimalPoint = new HashSet<>();
  private final Set<Boolean> dayFirst = new HashSet<>();
  private boolean settled;

  /** Creates spellings; in JSON and comma-separated files 1.234 is taken to have a point. */
  Spellings(boolean pointIsUsual) {
    this.pointIsUsual = pointIsUsual;
  }

  /** Ends the first pass, in which a value with two readings is not yet an error. */
  void settle() {
    settled = true;
  }

  BigDecimal number(String written) {
    String text = GROUPING.matcher(written.strip().replace('\u2212', '-')).replaceAll("");
    boolean point = text.length() < 1000 && POINT.matcher(text).matches();
    boolean comma = text.length() < 1000 && COMMA.matcher(text).matches();
    if (!point && !comma) {
      throw new NumberFormatException(text);
    } else if (point != comma) {
      decimalPoint.add(point);
    } else if (text.contains(".") || text.contains(",")) {
      if (!settled) {
        return BigDecimal.ZERO;
      } else if (decimalPoint.size() != 1
          && !(decimalPoint.isEmpty() && pointIsUsual && text.contains("."))) {
        throw new BadInput(
            "\""
                + written
                + "\" is ambiguous: nothing in the file tells whether that is a decimal or a"
                + " thousands separator. Leave thousands separators out, or add a decimal place.");
      }
      point = !decimalPoint.contains(false);
    }
    return new BigDecimal(point ? text.replace(",", "") : text.replace(".", "").replace(',', '.'));
  }

  /**
   * Reads a date with an optional time and offset. Without an offset it is in this machine's zone.
   */
  ZonedDateTime date(String written) {
    Matcher parts = DATE.matcher(written.strip().replaceAll("(?<=\\d)(st|nd|rd|th)\\b", ""));
    if (!parts.matches()) {
      throw new DateTimeException(written);
    }
    LocalDate day =
        parts.group(1) != null
            ? day(parts.group(1), parts.group(2), parts.group(3))
            : day(parts, written);
    String time =
        parts.group(8) == null ? "0:00" : parts.group(8).replace(" ", "").toUpperCase(Locale.ROOT);
    ZonedDateTime moment =
        day.atTime(LocalTime.parse(time, time.endsWith("M") ? CLOCK : TIME))
            .atZone(parts.group(9) == null ? ZoneId.systemDefault() : ZoneId.of(parts.group(9)));
    return parts.group(10) == null
        ? moment
        : moment.withZoneSameInstant(ZoneId.of(parts.group(10)));
  }

  private LocalDate day(Matcher parts, String written) {
    String first = parts.group(4);
    String second = parts.group(6);
    String last = parts.group(7);
    if (first.matches("\\d{4}")) {
      return day(first, second, last);
    } else if (last.length() != 4) {
      throw new BadInput(
          "\"" + written + "\" is ambiguous: its year needs four digits. Write it as 2024-12-31.");
    } else if (!first.matches("\\d+")) {
      return day(last, first, second);
    } else if (!second.matches("\\d+") || parts.group(5).equals(".")) {
      return day(last, second, first);
    }
    int one = Integer.parseInt(first);
    int two = Integer.parseInt(second);
    if (one > 12 || two > 12) {
      dayFirst.add(one > 12);
      return one > 12 ? day(last, second, first) : day(last, first, second);
    } else if (settled && one != two && dayFirst.size() != 1) {
      throw new BadInput(
          "\""
              + written
              + "\" is ambiguous: nothing in the file tells whether the day or the month comes"
              + " first. Write it as 2024-12-31.");
    }
    return dayFirst.contains(true) ? day(last, second, first) : day(last, first, second);
  }

  private static LocalDate day(String year, String month, String day) {
    Month named =
        month.matches("\\d+")
            ? Month.of(Integer.parseInt(month))
            : Arrays.stream(Month.values())
                .filter(m -> m.name().startsWith(month.toUpperCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(() -> new DateTimeException(month));
    return LocalDate.of(Integer.parseInt(year), named, Integer.parseInt(day));
  }
}
