package dev.corgi.core;

import dev.corgi.core.internal.graph.Row;
import java.util.Arrays;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The values of a query's variables in one match. */
public final class Match {
  private final Map<Var<?>, Integer> positions;
  private final @Nullable Object[] values;

  Match(Map<Var<?>, Integer> positions, Row last) {
    this.positions = positions;
    values = new Object[last.position() + 1];
    for (Row row = last; row != null && row.position() >= 0; row = row.parent()) {
      values[row.position()] = positions.containsValue(row.position()) ? row.value() : null;
    }
  }

  Match(Map<Var<?>, Integer> positions, @Nullable Object[] values) {
    this.positions = positions;
    this.values = values;
  }

  /**
   * Returns the value of a variable.
   *
   * @throws IllegalArgumentException if this match does not bind it
   */
  @SuppressWarnings("unchecked") // A variable binds only values of its type.
  public <T> T get(Var<T> variable) {
    Integer position = positions.get(variable);
    Object value = position == null || position >= values.length ? null : values[position];
    if (value == null) {
      throw new IllegalArgumentException(
          "Variable "
              + variable
              + " is not bound in "
              + this
              + ". List it in the query or the test.");
    }
    return (T) value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Match match
        && positions.equals(match.positions)
        && Arrays.equals(values, match.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(", ", "{", "}");
    positions.forEach(
        (variable, position) ->
            text.add(variable + "=" + (position < values.length ? values[position] : null)));
    return text.toString();
  }
}
