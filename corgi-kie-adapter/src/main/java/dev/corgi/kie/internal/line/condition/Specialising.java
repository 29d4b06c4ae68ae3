package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link LambdaCheck} that gets a class of its own once it has been asked in many long scans. The
 * JIT inlines a lambda only where few others are called, and keeps count by class. Thread-safe:
 * either check gives the same answers.
 */
final class Specialising implements Condition.Check {
  /** Some milliseconds of tests. A copy is slow until the JIT has compiled it. */
  private static final int LONG_SCANS = 1 << 14;

  /** A scan is long if a row this far on exists. */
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
    if (isLong(first) && ++scans >= LONG_SCANS) {
      own = copy();
    }
    return shared.sift(one, ofPrefixes, first, asked);
  }

  private static boolean isLong(Row first) {
    Row row = first;
    for (int i = 0; i < LONG && row != null; i++) {
      row = row.next();
    }
    return row != null;
  }

  /** Returns the shared one where classes cannot be read or defined, as in a native image. */
  private Condition.Check copy() {
    try (InputStream in = LambdaCheck.class.getResourceAsStream("LambdaCheck.class")) {
      return in == null
          ? shared
          : (Condition.Check)
              MethodHandles.lookup()
                  .defineHiddenClass(in.readAllBytes(), true)
                  .lookupClass()
                  .getDeclaredConstructor(Object.class, Argument[].class, Function.class)
                  .newInstance(lambda, arguments, about);
    } catch (IOException | ReflectiveOperationException | RuntimeException | Error e) {
      return shared;
    }
  }
}
