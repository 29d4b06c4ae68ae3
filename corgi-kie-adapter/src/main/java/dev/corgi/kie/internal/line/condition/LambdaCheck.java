package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Row;
import java.util.function.Function;
import org.drools.model.functions.Predicate2;
import org.drools.model.functions.Predicate3;
import org.drools.model.functions.Predicate4;
import org.jspecify.annotations.Nullable;

/**
 * Calls the lambda of a constraint with two, three or four arguments. It is a template for {@link
 * Copies}.
 */
@SuppressWarnings("unchecked") // As in ConstraintEvaluator, which passes the same arguments.
final class LambdaCheck implements Condition.Check {
  private final @Nullable Predicate2<Object, Object> ofTwo;
  private final @Nullable Predicate3<Object, Object, @Nullable Object> ofThree;
  private final @Nullable Predicate4<Object, Object, @Nullable Object, @Nullable Object> ofFour;
  private final Argument first;
  private final Argument second;
  private final @Nullable Argument third;
  private final @Nullable Argument fourth;
  private final Function<Exception, RuntimeException> about;

  LambdaCheck(Object lambda, Argument[] arguments, Function<Exception, RuntimeException> about) {
    int count = arguments.length;
    ofTwo = count == 2 ? (Predicate2<Object, Object>) lambda : null;
    ofThree = count == 3 ? (Predicate3<Object, Object, @Nullable Object>) lambda : null;
    ofFour =
        count == 4 ? (Predicate4<Object, Object, @Nullable Object, @Nullable Object>) lambda : null;
    first = arguments[0];
    second = arguments[1];
    third = count > 2 ? arguments[2] : null;
    fourth = count > 3 ? arguments[3] : null;
    this.about = about;
  }

  @Override
  public boolean test(Row prefix, Row fact) {
    try {
      return call(
          first.read(prefix, fact),
          second.read(prefix, fact),
          third == null ? null : third.read(prefix, fact),
          fourth == null ? null : fourth.read(prefix, fact));
    } catch (Exception e) {
      throw about.apply(e);
    }
  }

  @Override
  public long sift(Row one, boolean ofPrefixes, Row start, long asked) {
    boolean firstVaries = first.isOfPrefix() == ofPrefixes;
    boolean secondVaries = second.isOfPrefix() == ofPrefixes;
    Argument varyingThird = third != null && third.isOfPrefix() == ofPrefixes ? third : null;
    Argument varyingFourth = fourth != null && fourth.isOfPrefix() == ofPrefixes ? fourth : null;
    try {
      Object a = firstVaries ? one : first.read(one);
      Object b = secondVaries ? one : second.read(one);
      Object c = third == null || varyingThird != null ? null : third.read(one);
      Object d = fourth == null || varyingFourth != null ? null : fourth.read(one);
      long passed = 0;
      long bit = 1;
      for (Row row = start; row != null && bit != 0; row = row.next(), bit <<= 1) {
        if ((asked & bit) != 0
            && call(
                firstVaries ? first.read(row) : a,
                secondVaries ? second.read(row) : b,
                varyingThird != null ? varyingThird.read(row) : c,
                varyingFourth != null ? varyingFourth.read(row) : d)) {
          passed |= bit;
        }
      }
      return passed;
    } catch (Exception e) {
      throw about.apply(e);
    }
  }

  private boolean call(Object a, Object b, @Nullable Object c, @Nullable Object d)
      throws Exception {
    if (ofTwo != null) {
      return ofTwo.test(a, b);
    }
    return ofThree != null ? ofThree.test(a, b, c) : requireNonNull(ofFour).test(a, b, c, d);
  }
}
