package dev.corgi.kie.internal;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.store.Entry;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.drools.base.rule.Accumulate;
import org.drools.base.rule.Declaration;
import org.drools.base.rule.accessor.Accumulator;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ReteEvaluator;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.reteoo.TupleToObjectNode;
import org.jspecify.annotations.Nullable;

/** One accumulate or groupby in one session: makes its folds, and has what they share. */
final class Accumulation implements Supplier<Fold> {
  final AccumulateNode node;
  final Accumulate accumulate;
  final ReteEvaluator session;
  final Object sessionContext;
  private final TupleChain outer;
  private final @Nullable TupleChain group;
  private final ResultFilter filter;
  private Entry @Nullable [] lastFacts;
  private @Nullable TupleImpl lastPrefix;

  Accumulation(AccumulateNode node, Host host) {
    this.node = node;
    accumulate = node.getAccumulate();
    session = host.session;
    sessionContext = accumulate.createWorkingMemoryContext();
    outer = new TupleChain(Nodes.pathTo(node));
    TupleToObjectNode end = Nodes.groupOf(node);
    group = end == null ? null : new TupleChain(Nodes.pathTo(end));
    filter = new ResultFilter(node.getResultConstraints(), node.getResultBinder(), session);
  }

  /** Returns the outer positions that the functions and the result's constraints may read. */
  static int[] reads(AccumulateNode node, boolean query) {
    Accumulate accumulate = node.getAccumulate();
    int position = node.getPathIndex();
    LeftTupleNode[] path = Nodes.pathTo(node);
    // A grouping function, and the executable model's functions over a group, do not say.
    boolean fromModel =
        Arrays.stream(accumulate.getAccumulators())
            .anyMatch(a -> a.getClass().getName().startsWith("org.drools.modelcompiler"));
    if (accumulate.isGroupBy() || (fromModel && Nodes.groupOf(node) != null)) {
      return IntStream.range(0, position)
          .filter(earlier -> Nodes.hasHandle(path[earlier]))
          .toArray();
    }
    Stream<Declaration[]> functions =
        Arrays.stream(accumulate.getAccumulators()).map(Accumulator::getRequiredDeclarations);
    Stream<Declaration[]> result =
        Arrays.stream((BetaConstraint<?>[]) node.getResultBinder().getConstraints())
            .map(Checks::declarations);
    IntStream reads =
        Stream.concat(
                Stream.concat(functions, result),
                Stream.<Declaration[]>of(accumulate.getRequiredDeclarations()))
            .flatMapToInt(declarations -> Arrays.stream(Nodes.positions(declarations, position)));
    // Each call of a query gets a result of its own, which the caller may keep.
    return IntStream.concat(reads, query ? IntStream.of(0) : IntStream.empty())
        .filter(earlier -> Nodes.hasHandle(path[earlier]))
        .distinct()
        .sorted()
        .toArray();
  }

  @Override
  public Fold get() {
    return accumulate.isGroupBy() ? new GroupByFold(this) : new AccumulateFold(this);
  }

  /** Returns the tuple of a cell's facts, whose array never changes. */
  TupleImpl prefix(Entry[] facts) {
    if (facts != lastFacts || lastPrefix == null) {
      lastFacts = facts;
      lastPrefix = outer.whole(facts);
    }
    return lastPrefix;
  }

  /** Returns a new tuple for a match of a nested group, or null if there is just one pattern. */
  @Nullable TupleImpl groupTuple(Entry[] row) {
    return group == null ? null : group.end(row);
  }

  /** Returns the handle that the functions are given for a match. */
  InternalFactHandle handle(Entry[] row, @Nullable TupleImpl groupTuple) {
    return groupTuple != null
        ? groupTuple.getFactHandleForEvaluation()
        : TupleChain.handle(row[node.getPathIndex()].value());
  }

  /** Returns the cause that a match hands to the result. */
  @Nullable Object cause(Entry[] row) {
    Object cause = null;
    for (int position = row.length - 1;
        cause == null && position >= node.getPathIndex();
        position--) {
      cause = row[position].cause();
    }
    return cause;
  }

  /** Takes a match out of a function's context, and tells whether that worked. */
  boolean reverse(Object context, TupleImpl tuple, InternalFactHandle handle, TupleImpl receipt) {
    try {
      return accumulate.tryReverse(sessionContext, context, tuple, handle, receipt, session);
    } catch (IllegalStateException e) {
      // LambdaAccumulator refuses to take a null back, where starting again is right.
      return false;
    }
  }

  /** One result, which keeps its fact handle while its value changes. */
  final class Result {
    private @Nullable InternalFactHandle handle;
    private @Nullable Entry entry;

    void publish(boolean present, @Nullable Object value, Entry[] row, Fold.Results results) {
      if (present && handle == null) {
        handle = session.createFactHandle(value, null, null);
      } else if (present && handle != null) {
        handle.setObject(value);
      }
      if (present && handle != null && filter.accepts(prefix(row), handle)) {
        if (entry == null) {
          entry = results.add(handle);
        } else {
          results.update(entry);
        }
      } else if (entry != null) {
        results.remove(entry);
        entry = null;
      }
    }
  }
}
