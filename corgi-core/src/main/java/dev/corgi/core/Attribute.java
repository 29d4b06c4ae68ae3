package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A property of a variable's value, made by {@link Var#get}.
 *
 * @param <V> the type of the property
 */
public final class Attribute<V> {
  final Var<?> variable;
  final Function<Object, @Nullable Object> property;

  @SuppressWarnings("unchecked") // The property is read only from values of this variable.
  <T> Attribute(Var<T> variable, Function<? super T, ? extends @Nullable V> property) {
    this.variable = variable;
    this.property = (Function<Object, @Nullable Object>) requireNonNull(property, "property");
  }
}
