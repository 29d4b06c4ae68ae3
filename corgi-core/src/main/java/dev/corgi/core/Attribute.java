package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One side of a comparison: a property of a variable's value, made by {@link Var#get}, or a {@link
 * #constant}.
 *
 * @param <V> the type of its values
 */
public final class Attribute<V> {
  /** Null for a constant, whose property ignores its argument. */
  private final @Nullable Var<?> variable;

  final Function<Object, @Nullable Object> property;
  private final String text;

  @SuppressWarnings("unchecked") // The property is read only from values of this variable.
  <T> Attribute(
      @Nullable Var<T> variable, Function<? super T, ? extends @Nullable V> property, String text) {
    this.variable = variable;
    this.property = (Function<Object, @Nullable Object>) requireNonNull(property, "property");
    this.text = text;
  }

  /** Returns a value to compare a property with. Such a comparison filters the variable's facts. */
  public static <V> Attribute<V> constant(@Nullable V value) {
    return new Attribute<>(
        null,
        ignored -> value,
        value instanceof String ? "\"" + value + "\"" : String.valueOf(value));
  }

  boolean isConstant() {
    return variable == null;
  }

  Var<?> variable() {
    return requireNonNull(variable);
  }

  /** Returns the constant, {@code variable.name}, or {@code f(variable)} if it has no name. */
  @Override
  public String toString() {
    return text;
  }
}
