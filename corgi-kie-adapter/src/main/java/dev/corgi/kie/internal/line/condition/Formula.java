package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import java.lang.invoke.MethodHandle;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A constraint of the classic compiler, as code that needs no tuple.
 *
 * @param test takes the pattern's own fact and three others of the prefix, and may throw {@link
 *     Operations.Doubt}
 * @param first what the first of the others is, if it is used; and so on
 * @param about makes what Drools throws when a getter has
 */
record Formula(
    MethodHandle test,
    @Nullable Argument first,
    @Nullable Argument second,
    @Nullable Argument third,
    Function<Exception, RuntimeException> about) {
  /** Runs one formula. */
  interface Runner extends Condition.Check {
    /** Returns one that leaves the pairs that are in doubt to another check. */
    Runner beside(Condition.Check drools);
  }
}
