package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.TupleChain;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * The template of which each hot formula gets a {@linkplain Copies copy}. There the formula is a
 * constant, so the JIT inlines it down to the getters.
 */
final class FormulaRunner implements Formula.Runner {
  private static final Formula FORMULA = Copies.dataOf(MethodHandles.lookup(), Formula.class);

  private final Condition.Check drools;

  FormulaRunner(Condition.Check drools) {
    this.drools = drools;
  }

  @Override
  public Formula.Runner beside(Condition.Check other) {
    return new FormulaRunner(other);
  }

  @Override
  public boolean test(Row prefix, Row fact) {
    try {
      return call(
          own(fact),
          at(prefix, FORMULA.first()),
          at(prefix, FORMULA.second()),
          at(prefix, FORMULA.third()));
    } catch (Operations.Doubt doubt) {
      return drools.test(prefix, fact);
    }
  }

  @Override
  public long sift(Row one, boolean ofPrefixes, Row first, long asked) {
    return ofPrefixes ? siftPrefixes(one, first, asked) : siftFacts(one, first, asked);
  }

  private long siftPrefixes(Row fact, Row first, long asked) {
    Object own = own(fact);
    long passed = 0;
    long bit = 1;
    for (Row prefix = first; prefix != null && bit != 0; prefix = prefix.next(), bit <<= 1) {
      try {
        if ((asked & bit) != 0
            && call(
                own,
                at(prefix, FORMULA.first()),
                at(prefix, FORMULA.second()),
                at(prefix, FORMULA.third()))) {
          passed |= bit;
        }
      } catch (Operations.Doubt doubt) {
        passed |= drools.test(prefix, fact) ? bit : 0;
      }
    }
    return passed;
  }

  private long siftFacts(Row prefix, Row first, long asked) {
    Object a = at(prefix, FORMULA.first());
    Object b = at(prefix, FORMULA.second());
    Object c = at(prefix, FORMULA.third());
    long passed = 0;
    long bit = 1;
    for (Row fact = first; fact != null && bit != 0; fact = fact.next(), bit <<= 1) {
      try {
        if ((asked & bit) != 0 && call(own(fact), a, b, c)) {
          passed |= bit;
        }
      } catch (Operations.Doubt doubt) {
        passed |= drools.test(prefix, fact) ? bit : 0;
      }
    }
    return passed;
  }

  private static Object own(Row fact) {
    return TupleChain.handle(fact.value()).getObject();
  }

  private static @Nullable Object at(Row prefix, @Nullable Argument argument) {
    return argument == null ? null : argument.read(prefix);
  }

  private static boolean call(
      Object own, @Nullable Object a, @Nullable Object b, @Nullable Object c) {
    try {
      return (boolean) FORMULA.test().invokeExact(own, a, b, c);
    } catch (Operations.Doubt | Error e) {
      throw e;
    } catch (Throwable e) {
      throw FORMULA.about().apply(e instanceof Exception usual ? usual : new RuntimeException(e));
    }
  }
}
