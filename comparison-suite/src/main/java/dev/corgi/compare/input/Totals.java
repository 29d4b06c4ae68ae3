package dev.corgi.compare.input;

import com.fasterxml.jackson.databind.JsonNode;
import dev.corgi.compare.fork.BadInput;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks in a table for a spreadsheet's line of totals: a row that is labelled as one, or one that
 * starts with an empty cell and holds the sum of a column above it.
 */
final class Totals implements Consumer<FactFile.Row> {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?iu)((grand|sub)["
              + " -]?)?(totals?|sum|(zwischen|gesamt)?summe|gesamt|totaal|totale|somme|suma)("
              + " ?:)?|.+ total");

  private final Spellings spellings = new Spellings(true);
  private final Map<String, BigDecimal> sums = new HashMap<>();
  private final Set<String> textColumns = new HashSet<>();
  private long rows;
  private long line;

  /** Returns the line of the first such row, or 0. */
  long line() {
    return line;
  }

  private static boolean isLabelled(FactFile.Row row) {
    for (JsonNode cell : row.fields()) {
      if (!cell.isNull()) {
        return LABEL.matcher(cell.asText()).matches();
      }
    }
    return false;
  }

  @Override
  public void accept(FactFile.Row row) {
    if (line != 0) {
      return;
    }
    boolean unnamed = rows >= 2 && row.fields().iterator().next().isNull();
    boolean found = rows >= 1 && isLabelled(row);
    for (Map.Entry<String, JsonNode> cell : row.fields().properties()) {
      BigDecimal number = number(cell.getKey(), cell.getValue());
      if (number != null) {
        BigDecimal sum = sums.getOrDefault(cell.getKey(), BigDecimal.ZERO);
        found |= unnamed && sum.signum() != 0 && sum.compareTo(number) == 0;
        sums.put(cell.getKey(), sum.add(number, MathContext.DECIMAL128));
      }
    }
    rows++;
    line = found ? row.line() : 0;
  }

  private @Nullable BigDecimal number(String column, JsonNode cell) {
    try {
      return cell.isNull() || textColumns.contains(column) ? null : spellings.number(cell.asText());
    } catch (NumberFormatException | BadInput notANumber) {
      textColumns.add(column);
      return null;
    }
  }
}
