package dev.corgi.compare.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.corgi.compare.fork.BadInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** The facts of one file, from which new objects can be made any number of times. */
final class FactFile {
  private static final Pattern TYPED = Pattern.compile("([\\p{L}_$][\\p{L}\\p{N}_$.]*)=(.+)");

  /** One fact as it was written. */
  record Row(long line, JsonNode fields) {}

  private final String name;
  private final List<Row> rows;
  private final @Nullable Class<?> type;
  private final Binder binder;

  private FactFile(String name, List<Row> rows, @Nullable Class<?> type, Binder binder) {
    this.name = name;
    this.rows = rows;
    this.type = type;
    this.binder = binder;
  }

  /** Reads {@code FILE} or {@code Type=FILE}, and checks every value in it. */
  static FactFile read(String argument, FactTypes types, String encoding, Consumer<String> notes) {
    Matcher typed = TYPED.matcher(argument);
    boolean hasType = typed.matches() && !Files.exists(Path.of(argument));
    String name = hasType ? typed.group(2) : argument;
    String text = TextFile.decode(name, TextFile.bytes(Path.of(name)), encoding, notes);
    Class<?> type = hasType ? at("--facts " + argument, () -> types.named(typed.group(1))) : null;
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
    FactFile file =
        new FactFile(
            name,
            csv == null ? JsonFacts.rows(name, text) : csv.rows(),
            type,
            new Binder(types, spellings));
    // One value may settle how another, earlier one is to be read.
    file.rows.forEach(row -> at(name + ":" + row.line, () -> file.binder.learn(row.fields, type)));
    spellings.settle();
    if (file.newFacts().isEmpty()) {
      notes.accept(name + " holds no facts.");
    }
    return file;
  }

  List<Object> newFacts() {
    return rows.stream()
        .map(row -> at(name + ":" + row.line, () -> binder.fact(row.fields, type)))
        .toList();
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
