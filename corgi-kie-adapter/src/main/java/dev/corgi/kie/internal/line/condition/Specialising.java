package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LambdaCheck} that gets a {@linkplain Copies class of its own} once it has been asked in
 * many long scans. Thread-safe: either check gives the same answers.
 */
final class Specialising implements Condition.Check {
  /** Some milliseconds of tests. A copy is slow until the JIT has compiled it. */
  private static final int LONG_SCANS = 1 << 14;

  /** The rows of a long scan. */
  private static final int LONG = 16;

  private final Object lambda;
  private final Argument[] arguments;
  private final Function<Exception, RuntimeException> about;
  private final LambdaCheck shared;
  private Condition.@Nullable Check own;
  private int scans;

  Specialising(Object lambda, Argument[] arguments, Function<Exception, RuntimeException> about) {
    this.lambda = lambda;
    this.arguments = arguments;
    this.about = about;
    shared = new LambdaCheck(lambda, arguments, about);
  }

  @Override
  public boolean test(Row prefix, Row fact) {
    return shared.test(prefix, fact);
  }

  @Override
  public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
    Condition.Check check = own;
    if (check != null) {
      return check.sift(one, ofPrefixes, first, asked);
    }
    if (first.countUpTo(LONG) == LONG && ++scans >= LONG_SCANS) {
      Object copy = Copies.of(LambdaCheck.class, lambda, arguments, about);
      own = copy != null ? (Condition.Check) copy : shared;
    }
    return shared.sift(one, ofPrefixes, first, asked);
  }
}
