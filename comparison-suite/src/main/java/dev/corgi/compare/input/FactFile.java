package dev.corgi.compare.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.corgi.compare.fork.BadInput;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/**
 * The facts of one file, from which new objects can be made any number of times. It keeps the text
 * and parses it anew each time, as parsed rows take ten times the room.
 */
final class FactFile {
  /** One fact as it was written. */
  record Row(long line, JsonNode fields) {}

  private final String name;
  private final String text;
  private final @Nullable CsvFacts csv;
  private final @Nullable Class<?> type;
  private final Binder binder;

  /** The objects that checking the file made, until a session takes them. */
  private @Nullable List<Object> unused;

  private FactFile(
      String name, String text, @Nullable CsvFacts csv, @Nullable Class<?> type, Binder binder) {
    this.name = name;
    this.text = text;
    this.csv = csv;
    this.type = type;
    this.binder = binder;
  }

  /** Reads {@code FILE} or {@code Type=FILE}, and checks every value in it. */
  static FactFile read(
      String argument,
      FactTypes types,
      String encoding,
      boolean skipUnknown,
      Consumer<String> notes) {
    FactSource source = FactSource.of(argument);
    String name = source.file();
    String text = TextFile.decode(name, TextFile.bytes(Path.of(name)), encoding, notes);
    String typeName = source.type();
    Class<?> type =
        typeName == null ? null : at("--facts " + argument, () -> types.named(typeName));
    boolean json =
        name.toLowerCase(Locale.ROOT).matches(".*\\.(json|jsonl|ndjson)")
            || (!name.toLowerCase(Locale.ROOT).endsWith(".csv")
                && text.stripLeading().matches("(?s)[\\[{].*"));
    if (text.isBlank()) {
      throw new BadInput(name + " is empty. Check that the export is complete.");
    } else if (!json && type == null) {
      throw new BadInput(
          name
              + " is not JSON. For CSV, say which type its rows are, as in --facts "
              + Names.closest(FilenameUtils.getBaseName(name), types.simpleNames()).orElse("Type")
              + "="
              + name);
    }
    CsvFacts csv = json ? null : new CsvFacts(name, text, requireNonNull(type));
    Spellings spellings = new Spellings(csv == null || csv.delimiter() == ',');
    Set<String> skipped = new LinkedHashSet<>();
    FactFile file =
        new FactFile(
            name, text, csv, type, new Binder(types, spellings, skipUnknown ? skipped : null));
    file.learn(notes);
    spellings.settle();
    List<Object> facts = file.newFacts();
    file.unused = facts;
    if (facts.isEmpty()) {
      notes.accept(name + " holds no facts.");
    }
    if (!Normalizer.isNormalized(text, Normalizer.Form.NFC)) {
      notes.accept(
          name
              + " has decomposed accents. They are kept, so such a text only looks like its usual"
              + " spelling in a rule.");
    }
    if (!skipped.isEmpty()) {
      notes.accept(name + ": skipped the unknown fields " + String.join(", ", skipped) + ".");
    }
    return file;
  }

  /** Makes a first pass, as one value may settle how another, earlier one is to be read. */
  private void learn(Consumer<String> notes) {
    Totals totals = new Totals();
    long[] rows = {0};
    forEachRow(
        row -> {
          if (csv != null) {
            totals.accept(row);
          }
          rows[0]++;
          try {
            binder.learn(row.fields, type);
          } catch (BadInput e) {
            if (csv != null && rows[0] == 1 && looksLikeUnits(row)) {
              throw new BadInput(
                  name
                      + ":"
                      + row.line
                      + ": this row is no fact: it has no figure, and looks like units, or a second"
                      + " header. Remove it.");
            }
            throw new BadInput(
                name
                    + ":"
                    + row.line
                    + ": "
                    + e.getMessage()
                    + (totals.line() == row.line ? " If the row is a total, remove it." : ""));
          }
        });
    if (totals.line() != 0) {
      notes.accept(
          name
              + ":"
              + totals.line()
              + ": this row looks like a total, and was loaded as a fact. If it is a total, remove"
              + " it.");
    }
  }

  private static boolean looksLikeUnits(Row row) {
    return row.fields
        .valueStream()
        .noneMatch(cell -> cell.asText().matches("(?s)\\P{L}{0,2}\\d.*"));
  }

  /** Returns the objects that checking the file made, and leaves them for a session. */
  List<Object> checkedFacts() {
    return requireNonNull(unused);
  }

  List<Object> newFacts() {
    List<Object> ready = unused;
    unused = null;
    if (ready != null) {
      return ready;
    }
    List<Object> facts = new ArrayList<>();
    forEachRow(row -> facts.add(at(name + ":" + row.line, () -> binder.fact(row.fields, type))));
    return facts;
  }

  private void forEachRow(Consumer<Row> rows) {
    if (csv == null) {
      JsonFacts.forEachRow(name, text, rows);
    } else {
      csv.forEachRow(binder, rows);
    }
  }

  /** Runs a step, and says in its error where the input is. */
  static <T> T at(String place, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInput e) {
      throw new BadInput(place + ": " + e.getMessage());
    }
  }
}
