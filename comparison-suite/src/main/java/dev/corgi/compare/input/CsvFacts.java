package dev.corgi.compare.input;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.apache.commons.lang3.StringUtils;

/** Reads a table of facts. The header is the early row that names most fields of their type. */
final class CsvFacts {
  static final String BAD_QUOTE =
      "a quote is not closed, or text follows it. Write a quote inside a value as \"\".";

  private static final int ROWS_BEFORE_HEADER = 30;

  private final String name;
  private final String text;
  private final Class<?> type;
  private char delimiter = ',';
  private long headerLine;

  private record Line(long number, List<String> cells) {}

  CsvFacts(String name, String text, Class<?> type) {
    this.name = name;
    this.text = text;
    this.type = type;
    Shape shape = Shape.of(type);
    long best = 0;
    List<String> early = text.lines().limit(ROWS_BEFORE_HEADER).toList();
    for (int line = 0; line < early.size(); line++) {
      for (char candidate : ",;\t|".toCharArray()) {
        long known =
            Arrays.stream(StringUtils.split(early.get(line), candidate))
                .filter(cell -> shape.find(cell) != null)
                .count();
        if (known > best) {
          best = known;
          delimiter = candidate;
          headerLine = line + 1L;
        }
      }
    }
    if (best == 0) {
      throw new BadInput(
          name
              + ":1: no header row names a field of "
              + type.getSimpleName()
              + ". "
              + Names.suggest("", shape.names()));
    }
  }

  char delimiter() {
    return delimiter;
  }

  void forEachRow(Binder binder, Consumer<FactFile.Row> rows) {
    List<String> header = new ArrayList<>();
    forEachLine(
        line -> {
          if (header.isEmpty()) {
            header.addAll(line.cells);
            FactFile.at(name + ":" + headerLine, () -> columns(header, binder));
          } else if (!line.cells.equals(header)) {
            rows.accept(row(line, header));
          }
        });
  }

  private Set<Shape.Property> columns(List<String> header, Binder binder) {
    Set<Shape.Property> seen = new HashSet<>();
    for (String cell : header) {
      Shape.Property property = cell.isEmpty() ? null : binder.property(type, cell);
      if (property != null && !seen.add(property)) {
        throw new BadInput("the column \"" + cell + "\" comes twice. Remove one.");
      }
    }
    return seen;
  }

  private FactFile.Row row(Line line, List<String> header) {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    for (int column = 0; column < Math.max(header.size(), line.cells.size()); column++) {
      String field = column < header.size() ? header.get(column) : "";
      if (!field.isEmpty() && column >= line.cells.size()) {
        throw new BadInput(
            name
                + ":"
                + line.number
                + ": the row ends before the column \""
                + field
                + "\". Complete it, or remove it if it is no fact.");
      }
      String cell = column < line.cells.size() ? line.cells.get(column) : "";
      if (field.isEmpty() && !cell.isEmpty()) {
        throw new BadInput(
            name
                + ":"
                + line.number
                + ": \""
                + cell
                + "\" is in a column without a header. Name or remove the column, or quote values"
                + " that contain \""
                + delimiter
                + "\".");
      } else if (!field.isEmpty()) {
        fields.put(field, cell.isEmpty() ? null : cell);
      }
    }
    return new FactFile.Row(line.number, fields);
  }

  /** Reads the rows that are not empty, from the header on. */
  private void forEachLine(Consumer<Line> lines) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .get();
    String table =
        headerLine == 1
            ? text
            : text.substring(StringUtils.ordinalIndexOf(text, "\n", (int) headerLine - 1) + 1);
    long next = headerLine;
    try (CSVParser parser = CSVParser.parse(table, format)) {
      for (CSVRecord row : parser) {
        if (!row.stream().allMatch(String::isBlank)) {
          lines.accept(
              new Line(
                  next, row.stream().map(cell -> StringUtils.strip(cell, " \t\u00a0")).toList()));
        }
        next = headerLine + parser.getCurrentLineNumber();
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInput(name + ":" + next + ": " + BAD_QUOTE);
    }
  }
}
