package dev.corgi.kie.internal.line.keys;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.expression.Expression;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes what a constraint throws when a getter has. All are equal, so that the keys of two
 * constraints are equal if they read the same.
 */
public final class Failure {
  private final UnaryOperator<RuntimeException> wrapper;

  public Failure(UnaryOperator<RuntimeException> wrapper) {
    this.wrapper = wrapper;
  }

  /** Reads an expression, and throws as its constraint would. */
  public @Nullable Object read(Expression expression, Row row) {
    try {
      return expression.read(row);
    } catch (RuntimeException e) {
      throw wrapper.apply(e);
    }
  }

  <T> @Nullable T guard(Supplier<@Nullable T> reading) {
    try {
      return reading.get();
    } catch (RuntimeException e) {
      throw wrapper.apply(e);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Failure;
  }

  @Override
  public int hashCode() {
    return 0;
  }
}
