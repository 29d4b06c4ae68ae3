package dev.corgi.kie.internal.line.compute;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Totalling;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Optional;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.accessor.Accumulator;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.AccumulateFunction;

/**
 * Drools' own count, sum, average, min and max, as totals. Their arguments are read by Drools, into
 * a context that nothing else sees.
 */
final class ExactFunctions implements Totalling {
  /** A double holds every whole number up to this, so a sum within it is the same in any order. */
  private static final long EXACT = 1L << 53;

  private final Accumulation owner;
  private final Kind[] kinds;
  private final AccumulateFunction<?>[] functions;

  /** By function, the one class of the values whose least or greatest is sought. */
  private final @Nullable Class<?>[] classes;

  private @Nullable AccumulateFold reader;

  private enum Kind {
    COUNT("Count"),
    INT_SUM("IntegerSum"),
    LONG_SUM("LongSum"),
    DOUBLE_SUM("Sum"),
    AVERAGE("Average"),
    MIN("(Integer|Long|Numeric)?Min"),
    MAX("(Integer|Long|Numeric)?Max");

    private static final ClassValue<Optional<Kind>> BY_CLASS =
        new ClassValue<>() {
          @Override
          protected Optional<Kind> computeValue(Class<?> type) {
            return Arrays.stream(values())
                .filter(kind -> type.getName().matches(kind.className))
                .findFirst();
          }
        };

    private final String className;

    Kind(String name) {
      className = "org.drools.core.base.accumulators." + name + "AccumulateFunction";
    }
  }

  /** The functions of one accumulate, which all sessions share. Finding them takes reflection. */
  static final class Plan {
    private final AccumulateFunction<?>[] functions;
    private final Kind[] kinds;

    /** Reads those of an accumulate that is {@link #isExact}. */
    Plan(Accumulate accumulate) {
      Accumulator[] accumulators = accumulate.getAccumulators();
      functions = new AccumulateFunction<?>[accumulators.length];
      kinds = new Kind[functions.length];
      for (int i = 0; i < functions.length; i++) {
        functions[i] =
            (AccumulateFunction<?>) requireNonNull(Accumulation.functionOf(accumulators[i]));
        kinds[i] = Kind.BY_CLASS.get(functions[i].getClass()).orElseThrow();
      }
    }
  }

  ExactFunctions(Accumulation owner, Plan plan) {
    this.owner = owner;
    functions = plan.functions;
    kinds = plan.kinds;
    classes = new Class<?>[functions.length];
  }

  static boolean isExact(Accumulate accumulate) {
    return !accumulate.isGroupBy()
        && Arrays.stream(accumulate.getAccumulators())
            .map(Accumulation::functionOf)
            .allMatch(
                function -> function != null && Kind.BY_CLASS.get(function.getClass()).isPresent());
  }

  @Override
  public int width() {
    return kinds.length;
  }

  @Override
  public boolean needsLeast(int function) {
    return kinds[function] == Kind.MIN || kinds[function] == Kind.MAX;
  }

  /** The functions are shown a prefix without facts, so one that reads it throws. */
  @Override
  public @Nullable Object receiptOf(Row fact) {
    if (reader == null) {
      reader = new AccumulateFold(owner);
      reader.restart(owner.emptyPrefix());
    }
    return reader.add(owner.emptyPrefix(), fact);
  }

  private @Nullable Object argument(@Nullable Object receipt, int function) {
    return owner.accumulate.isMultiFunction()
        ? ((Object[]) requireNonNull(receipt))[function]
        : receipt;
  }

  @Override
  public boolean read(@Nullable Object receipt, long members, long[] numbers) {
    for (int i = 0; i < kinds.length; i++) {
      Object value = argument(receipt, i);
      if (value == null
          || !(kinds[i] == Kind.COUNT
              || (needsLeast(i) ? rank(i, value, numbers) : addend(i, value, members, numbers)))) {
        return false;
      }
      numbers[i] = kinds[i] == Kind.COUNT ? 0 : kinds[i] == Kind.MAX ? ~numbers[i] : numbers[i];
    }
    return true;
  }

  private boolean addend(int function, Object value, long members, long[] numbers) {
    if (!(value instanceof Integer || value instanceof Long || value instanceof Double)) {
      return false;
    }
    double real = ((Number) value).doubleValue();
    numbers[function] = ((Number) value).longValue();
    // A sum of ints or longs wraps round in the same way in any order.
    return kinds[function] == Kind.INT_SUM
        || kinds[function] == Kind.LONG_SUM
        || (real == Math.rint(real) && Math.abs(real) * (members + 1) < EXACT);
  }

  private boolean rank(int function, Object value, long[] numbers) {
    classes[function] = classes[function] != null ? classes[function] : value.getClass();
    if (value.getClass() != classes[function]) {
      return false;
    } else if (value instanceof Double real) {
      numbers[function] = KeyValue.rank(real);
      return KeyValue.isOrdered(real);
    } else if (value instanceof LocalDate day) {
      numbers[function] = day.toEpochDay();
      return true;
    }
    numbers[function] =
        value instanceof Integer || value instanceof Long ? ((Number) value).longValue() : EXACT;
    return numbers[function] < EXACT && numbers[function] > -EXACT;
  }

  /** Returns the result of some totals, in the form that Drools gives it. */
  @Nullable Object result(long members, long[] totals) {
    if (!owner.accumulate.isMultiFunction()) {
      return result(0, members, totals[0]);
    }
    Object[] results = new Object[kinds.length];
    Arrays.setAll(results, i -> result(i, members, totals[i]));
    return results;
  }

  private @Nullable Object result(int function, long members, long total) {
    return switch (kinds[function]) {
      case COUNT -> Long.valueOf(members);
      case INT_SUM -> Integer.valueOf((int) total);
      case LONG_SUM -> Long.valueOf(total);
      case DOUBLE_SUM -> Double.valueOf((double) total);
      case AVERAGE -> members == 0 ? null : Double.valueOf((double) total / members);
      case MIN, MAX ->
          members == 0
              ? null
              : valueOf(classes[function], kinds[function] == Kind.MAX ? ~total : total);
    };
  }

  private static Object valueOf(@Nullable Class<?> type, long rank) {
    if (type == Double.class) {
      return Double.longBitsToDouble(rank < 0 ? rank ^ Long.MAX_VALUE : rank);
    } else if (type == LocalDate.class) {
      return LocalDate.ofEpochDay(rank);
    } else if (type == Integer.class) {
      return (int) rank;
    }
    return rank;
  }

  /** Adds the arguments of a receipt to the functions' context. */
  @SuppressWarnings("unchecked") // Each function is given the context that it has made.
  void restore(Object context, @Nullable Object receipt) {
    for (int i = 0; i < functions.length; i++) {
      ((AccumulateFunction<Serializable>) functions[i])
          .accumulateValue((Serializable) argument(context, i), argument(receipt, i));
    }
  }
}
