package dev.corgi.kie.internal.line.compute;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Measure;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.condition.Checks;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.seam.Fields;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.drools.base.definitions.rule.impl.RuleImpl;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.GroupElement;
import org.drools.base.rule.RuleConditionElement;
import org.drools.base.rule.accessor.Accumulator;
import org.drools.base.rule.accessor.CompiledInvoker;
import org.drools.core.base.accumulators.JavaAccumulatorFunctionExecutor;
import org.drools.core.reteoo.AccumulateNode;
import org.jspecify.annotations.Nullable;

/** Recognises Drools' own count, sum, min and max, of a value that one fact of a group gives. */
final class Measures {
  private static final Pattern OWN_FUNCTION =
      Pattern.compile(
          "org\\.drools\\.core\\.base\\.accumulators\\.(Integer|Long|Numeric|)(Count|Sum|Min|Max)AccumulateFunction");

  /** How DumpMethodVisitor writes the use of a parameter or another local variable. */
  private static final Pattern LOAD = Pattern.compile("(?m)^[ILFDA]LOAD (\\d+)$");

  private static final long EXACT_IN_DOUBLE = 1L << 53;

  final List<Measure> list = new ArrayList<>();

  /** By measure, the class of its result; null if it is that of its values. */
  private final List<@Nullable Class<?>> types = new ArrayList<>();

  /** Under an {@code or}, a compiled argument may read another fact than the one that it names. */
  private final boolean alternatives;

  /** Finds the measures of an accumulate, of which there are none unless each function is one. */
  Measures(AccumulateNode node, @Nullable Graph group) {
    Accumulate accumulate = node.getAccumulate();
    alternatives =
        Arrays.stream(node.getAssociatedRules())
            .anyMatch(rule -> hasOr(((RuleImpl) rule).getLhs()));
    if (group == null
        || accumulate.isGroupBy()
        || group.steps().stream().anyMatch(Step::computes)) {
      return;
    }
    for (Accumulator accumulator : accumulate.getAccumulators()) {
      if (!add(accumulator, accumulate, group)) {
        list.clear();
        return;
      }
    }
  }

  /** Returns the AccumulateFunction of an accumulator, or null if it runs inline code. */
  static @Nullable Object functionOf(Accumulator accumulator) {
    return Fields.find(accumulator, "function", "accumulateFunction");
  }

  private static boolean hasOr(RuleConditionElement element) {
    return element instanceof GroupElement group
        && (group.isOr() || group.getChildren().stream().anyMatch(Measures::hasOr));
  }

  private boolean add(Accumulator accumulator, Accumulate accumulate, Graph group) {
    Object function = functionOf(accumulator);
    java.util.regex.Matcher name =
        OWN_FUNCTION.matcher(function == null ? "" : function.getClass().getName());
    Step first =
        group.steps().stream().filter(step -> step.kind().joins()).findFirst().orElse(null);
    if (!name.matches() || first == null) {
      return false;
    }
    Measure.Function kind =
        switch (name.group(2)) {
          case "Count" -> Measure.Function.COUNT;
          case "Sum" -> Measure.Function.SUM;
          case "Min" -> Measure.Function.MIN;
          default -> Measure.Function.MAX;
        };
    Collection<?> names =
        kind == Measure.Function.COUNT ? List.of() : namesRead(accumulator, accumulate);
    if (names == null) {
      return false;
    }
    Map<String, Declaration> inner = accumulate.getInnerDeclarations();
    int[] reads =
        Nodes.positions(
            names.stream().map(inner::get).toArray(Declaration[]::new), Integer.MAX_VALUE);
    if (reads.length > 1 || (reads.length == 1 && reads[0] < group.base())) {
      return false;
    }
    int position = reads.length == 0 ? first.position() : reads[0];
    list.add(new Measure(kind, kind == Measure.Function.COUNT ? -1 : position));
    types.add(
        switch (name.group(1)) {
          case "Integer" -> Integer.class;
          case "Long" -> Long.class;
          default -> kind == Measure.Function.SUM ? Double.class : null;
        });
    return true;
  }

  /** Returns the names of the variables that a function's argument may read, or null. */
  private @Nullable Collection<?> namesRead(Accumulator accumulator, Accumulate accumulate) {
    if (accumulator instanceof JavaAccumulatorFunctionExecutor java) {
      return java.getExpression() instanceof CompiledInvoker invoker
              && !accumulate.hasRequiredDeclarations()
              && !alternatives
          ? parametersRead(invoker.getMethodBytecode(), accumulate)
          : null;
    }
    // MVELAccumulatorFunctionExecutor has a unit, and LambdaAccumulator.BindingAcc a binding.
    Object source = Fields.find(accumulator, "unit", "binding");
    Declaration[] read =
        source == null
            ? accumulate.getRequiredDeclarations()
            : (Declaration[]) Fields.find(source, "localDeclarations", "declarations");
    if (read != null && read.length > 0) {
      return Arrays.stream(read).map(Declaration::getIdentifier).toList();
    }
    // Its binding is passed all the variables of its pattern, and takes the first few.
    return source != null
            && Fields.find(accumulator, "sourceVariables") instanceof Collection<?> names
        ? names.stream().limit(Checks.arityOf(source)).toList()
        : null;
  }

  /** A compiled argument is a static method that is passed every variable of the group. */
  private static @Nullable List<String> parametersRead(String bytecode, Accumulate accumulate) {
    Set<Integer> used =
        LOAD.matcher(bytecode)
            .results()
            .map(load -> Integer.valueOf(load.group(1)))
            .collect(Collectors.toSet());
    List<Declaration> parameters = new ArrayList<>(accumulate.getInnerDeclarations().values());
    parameters.sort(Comparator.comparing(Declaration::getIdentifier));
    List<String> read = new ArrayList<>();
    int slot = 0;
    for (Declaration parameter : parameters) {
      if (used.contains(slot)) {
        read.add(parameter.getIdentifier());
      }
      slot += Set.of("long", "double").contains(parameter.getTypeName()) ? 2 : 1;
    }
    return read.isEmpty() ? null : read;
  }

  /** Tells whether a function's argument is a number whose total is the same in any order. */
  static boolean isWhole(@Nullable Object value) {
    return value instanceof Integer || value instanceof Long;
  }

  /**
   * Returns a measure's result as its function would, or null if that might round.
   *
   * @param largest a value that was read for it, than which none is further from zero
   */
  @Nullable Object result(int measure, long count, long total, Number largest) {
    Measure.Function function = list.get(measure).function();
    Class<?> type = types.get(measure);
    if (function == Measure.Function.COUNT) {
      return count;
    } else if (type == null || type == Double.class) {
      double most = Math.abs(largest.doubleValue()) * (type == null ? 1 : count);
      if (most >= EXACT_IN_DOUBLE) {
        return null;
      }
    }
    type = type != null ? type : largest.getClass();
    if (type == Integer.class) {
      return (int) total;
    }
    return type == Long.class ? (Object) total : (Object) (double) total;
  }
}
