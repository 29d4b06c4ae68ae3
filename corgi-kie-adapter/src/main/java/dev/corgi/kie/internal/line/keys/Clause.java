package dev.corgi.kie.internal.line.keys;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Relation;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Unsupported;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A constraint or an eval, as it has been read.
 *
 * @param test null if it has anything whose meaning is not certain
 * @param position that of the pattern's own fact
 * @param dialect how it compares
 */
public record Clause(
    String text, @Nullable Expression test, int position, Dialect dialect, Failure failure) {
  /** What compiles a condition. */
  public enum Dialect {
    /** The classic compiler. */
    MVEL,
    /** The executable model, which compares longs for equality as doubles. */
    MODEL,
    /**
     * A constraint whose variable may be an unbound argument of a query, which matches anything.
     */
    UNIFICATION,
    /** An eval, in which null may throw, and {@code ==} may ask for the same object. */
    EVAL
  }

  boolean readsOwn(Expression expression) {
    return expression.reads(other -> other == position);
  }

  boolean readsPrefix(Expression expression) {
    return expression.reads(other -> other != position);
  }

  boolean readsBoth(Expression expression) {
    return readsOwn(expression) && readsPrefix(expression);
  }

  /** Returns it as a comparison of its own fact, on the left, with others; or null. */
  public Expression.@Nullable Comparison comparison() {
    if (!(test instanceof Expression.Comparison one)
        || readsBoth(one.left())
        || readsBoth(one.right())
        || !readsBoth(one)) {
      return null;
    }
    return readsOwn(one.left())
        ? one
        : new Expression.Comparison(
            /* left= */ one.right(), one.operator().mirrored(), /* right= */ one.left());
  }

  /** Returns the one relation that says just what it does, or null. */
  public @Nullable Relation relation() {
    try {
      List<Relation> exactly =
          test == null ? null : new NormalForm(this, new Guards()).of(test).exactly();
      Relation only = exactly != null && exactly.size() == 1 ? exactly.get(0) : null;
      return only != null && readsBoth(requireNonNull(test)) ? only : null;
    } catch (Unsupported e) {
      return null;
    }
  }
}
