package dev.corgi.kie.internal.line.compute;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.own.Tuples;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.seam.Fields;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.accessor.Accumulator;
import org.drools.core.base.accumulators.CountAccumulateFunction;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/** One accumulate or groupby in one session: makes its folds, and has what they share. */
public final class Accumulation implements Supplier<Fold> {
  final AccumulateNode node;
  final Accumulate accumulate;
  final ReteEvaluator session;
  final Object sessionContext;

  /**
   * Whether any accumulator is not an AccumulateFunction, which takes a member back by its value.
   */
  final boolean hasInlineCode;

  private final Host host;
  private final TupleChain outer;
  private final @Nullable TupleChain group;
  private final ResultFilter filter;
  private final Row emptyPrefix = new Row(null, -1, null, null);
  private final @Nullable ExactFunctions totals;
  private @Nullable Row shown;
  private @Nullable LeftTuple lent;

  private Accumulation(
      AccumulateNode node,
      Host host,
      TupleChain.Shape outer,
      TupleChain.@Nullable Shape group,
      boolean hasInlineCode,
      ExactFunctions.@Nullable Plan exact) {
    this.node = node;
    this.hasInlineCode = hasInlineCode;

    accumulate = node.getAccumulate();
    this.host = host;
    session = host.session;
    sessionContext = accumulate.createWorkingMemoryContext();
    this.outer = new TupleChain(outer);
    this.group = group == null ? null : new TupleChain(group);
    filter = new ResultFilter(node.getResultConstraints(), node.getResultBinder(), session);
    totals = exact == null ? null : new ExactFunctions(this, exact);
  }

  /**
   * Returns the kind of a node's step, given its pattern or else its group.
   *
   * @param plain whether the positions of the group are the indexes of its tuples
   */
  public static Step.Aggregate kindOf(
      AccumulateNode node, @Nullable Pattern pattern, @Nullable RulePlan group, boolean plain) {
    TupleToObjectNode end = Nodes.groupOf(node);
    TupleChain.Shape outer = TupleChain.Shape.upTo(node);
    TupleChain.Shape inner = end == null ? null : TupleChain.Shape.upTo(end);
    Accumulate accumulate = node.getAccumulate();

    boolean inline =
        group != null
            && Arrays.stream(accumulate.getAccumulators())
                .anyMatch(accumulator -> functionOf(accumulator) == null);
    ExactFunctions.Plan exact =
        pattern != null && hasTotals(node) ? new ExactFunctions.Plan(accumulate) : null;
    return new Step.Aggregate(
        pattern,
        group,
        accumulate.hasRequiredDeclarations(),
        Arrays.stream(accumulate.getAccumulators())
            .anyMatch(
                function ->
                    Nodes.positions(function.getRequiredDeclarations(), node.getPathIndex()).length
                        > 0),
        group != null && plain && isCount(accumulate),
        host -> new Accumulation(node, (Host) host, outer, inner, inline, exact));
  }

  @Override
  public Fold get() {
    if (accumulate.isGroupBy()) {
      return new GroupByFold(this);
    }
    return new AccumulateFold(this);
  }

  /** Tells whether the functions of a node are exact, and read only the members. */
  public static boolean hasTotals(AccumulateNode node) {
    Accumulate accumulate = node.getAccumulate();
    return ExactFunctions.isExact(accumulate)
        && Stream.concat(
                Arrays.stream(accumulate.getRequiredDeclarations()),
                Arrays.stream(accumulate.getAccumulators())
                    .flatMap(one -> Arrays.stream(one.getRequiredDeclarations())))
            .noneMatch(
                variable ->
                    Nodes.positions(new Declaration[] {variable}, node.getPathIndex()).length > 0);
  }

  /** Returns its functions as totals, or null if they need their members. */
  @Nullable ExactFunctions totals() {
    return totals;
  }

  /** Returns a prefix in which no position is bound. */
  Row emptyPrefix() {
    return emptyPrefix;
  }

  /** Returns the AccumulateFunction of an accumulator, or null if it runs inline code. */
  static @Nullable Object functionOf(Accumulator accumulator) {
    return Fields.find(accumulator, "function", "accumulateFunction");
  }

  /** Tells whether its one function is Drools' own count, which ignores its argument. */
  private static boolean isCount(Accumulate accumulate) {
    Object function =
        accumulate.isGroupBy() || accumulate.isMultiFunction()
            ? null
            : functionOf(accumulate.getAccumulators()[0]);
    return function != null && function.getClass() == CountAccumulateFunction.class;
  }

  /** Shows a prefix to the functions, which keep only the values that they read. */
  LeftTuple prefix(Row prefix) {
    if (lent == null || prefix != shown) {
      lent = outer.lend(prefix);
      shown = prefix;
    }
    return lent;
  }

  /** Returns a new tuple for a match of a nested group, or null if there is just one pattern. */
  @Nullable TupleImpl groupTuple(Row member) {
    return group == null ? null : group.end(member);
  }

  /** Returns the handle that the functions are given for a member. */
  static InternalFactHandle handle(Row member, @Nullable TupleImpl groupTuple) {
    return groupTuple != null
        ? Tuples.handleOfGroup(groupTuple)
        : TupleChain.handle(member.value());
  }

  /**
   * Takes a member out of a function's context, and tells whether that worked.
   *
   * @param match the tuple of a group's match as it was added, if that has been kept
   * @param receipt has what the functions returned for it
   */
  boolean takeBack(
      Object context, Row prefix, Row member, @Nullable TupleImpl match, TupleImpl receipt) {
    // A function is given only the value, and a group's match may end without a fact.
    InternalFactHandle handle = handle(member.value() != null ? member : member.at(0), match);
    try {
      return accumulate.tryReverse(
          sessionContext,
          context,
          match != null ? match : prefix(prefix),
          handle,
          receipt,
          session);
    } catch (IllegalStateException e) {
      // LambdaAccumulator refuses to take a null back, where starting again is right.
      return false;
    }
  }

  /** One result, which keeps its fact handle while its value changes. */
  static class Result {
    private @Nullable InternalFactHandle handle;
    private @Nullable Row row;

    final void publish(
        Accumulation owner,
        boolean present,
        @Nullable Object value,
        Row prefix,
        Fold.Results results) {
      if (present && handle == null) {
        handle = owner.host.newHandle(value);
      } else if (present && handle != null) {
        handle.setObject(value);
      }
      if (present && handle != null && owner.filter.accepts(owner.outer, prefix, handle)) {
        if (row == null) {
          row = results.add(handle);
        } else {
          results.update(row);
        }
      } else if (row != null) {
        results.remove(row);
        row = null;
      }
    }
  }
}
