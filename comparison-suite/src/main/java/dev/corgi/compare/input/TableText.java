package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.StringEscapeUtils;

/** Gives a decision table in CSV the commas that Drools expects, with every cell in its place. */
final class TableText {
  private TableText() {}

  static String withCommas(String name, String text, Consumer<String> notes) {
    char delimiter =
        Stream.of(',', ';', '\t', '|')
            .max(Comparator.comparingLong(candidate -> keywords(text, candidate)))
            .orElseThrow();
    if (delimiter == ',') {
      return text;
    }
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    StringBuilder out = new StringBuilder();
    boolean warned = false;
    try (CSVParser parser = CSVParser.parse(text, format)) {
      for (CSVRecord row : parser) {
        // Drools reads a row from one line.
        out.append(
                row.stream()
                    .map(cell -> StringEscapeUtils.escapeCsv(cell.replace('\n', ' ')))
                    .collect(Collectors.joining(",")))
            .append('\n');
        for (String cell : row) {
          if (!warned && cell.strip().matches("-?[\\d.]+,\\d+")) {
            warned = true;
            notes.accept(
                "%s:%d: Drools does not read \"%s\" as one number. If it is one, write it with a decimal point."
                    .formatted(name, parser.getCurrentLineNumber(), cell));
          }
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput(
          name + ":" + (StringUtils.countMatches(out, '\n') + 1) + ": " + CsvFacts.BAD_QUOTE);
    }
    return out.toString();
  }

  private static long keywords(String text, char delimiter) {
    return text.lines()
        .flatMap(line -> Arrays.stream(StringUtils.split(line, delimiter)))
        .filter(cell -> cell.matches("(?i)[ \"]*(RuleSet|CONDITION|ACTION)[ \"]*"))
        .count();
  }
}
