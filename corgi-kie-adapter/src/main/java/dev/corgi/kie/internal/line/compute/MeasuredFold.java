package dev.corgi.kie.internal.line.compute;

import dev.corgi.core.internal.graph.Measure;
import dev.corgi.core.internal.graph.Row;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The fold of an accumulate whose functions all are {@link Measures}. */
final class MeasuredFold extends AccumulateFold implements Measure.Reader {
  private final Measures measures;
  private @Nullable AccumulateFold scratch;
  private @Nullable Number @Nullable [] largest;

  MeasuredFold(Accumulation owner, Measures measures) {
    super(owner);
    this.measures = measures;
  }

  @Override
  public long read(int measure, Row prefix, Row member) {
    if (scratch == null || largest == null) {
      scratch = new AccumulateFold(owner);
      scratch.restart(prefix);
      largest = new Number[measures.list.size()];
    }
    Object argument = scratch.add(prefix, member);
    Object value =
        owner.accumulate.isMultiFunction() && argument instanceof Object[] all
            ? all[measure]
            : argument;
    Number before = largest[measure];
    if (!(value instanceof Number number)
        || !Measures.isWhole(value)
        || (before != null && before.getClass() != value.getClass())) {
      throw new ArithmeticException(value + " is not a whole number like the others");
    }
    if (before == null || Math.abs(number.doubleValue()) > Math.abs(before.doubleValue())) {
      largest[measure] = number;
    }
    return number.longValue();
  }

  @Override
  public boolean publish(
      Measure.Reader source, Row prefix, long count, long[] totals, Results results) {
    @Nullable Number[] read = ((MeasuredFold) source).largest;
    @Nullable Object[] values = new Object[totals.length];
    for (int i = 0; i < values.length; i++) {
      Number most = read == null ? null : read[i];
      values[i] = measures.result(i, count, totals[i], most == null ? 0 : most);
    }
    if (Arrays.asList(values).contains(null)) {
      return false;
    }
    publish(owner, true, owner.accumulate.isMultiFunction() ? values : values[0], prefix, results);
    return true;
  }
}
