package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Watch;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.expression.Arithmetic;
import dev.corgi.kie.internal.line.expression.Encoding;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Property;
import dev.corgi.kie.internal.line.keys.Clause;
import dev.corgi.kie.internal.line.keys.KeyFinder;
import dev.corgi.kie.internal.line.own.Predicates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.util.index.ConstraintTypeOperator;
import org.drools.base.util.index.IndexUtil;
import org.drools.core.RuleBaseConfiguration;
import org.drools.core.common.DefaultBetaConstraints;
import org.drools.core.reteoo.BetaNode;
import org.drools.core.reteoo.ExistsNode;
import org.drools.core.reteoo.NotNode;
import org.jspecify.annotations.Nullable;

/** Turns the constraints of a node into a pattern, with Phreak's index and its order of asking. */
public final class Constraints {
  private static final List<Class<?>> WIDENING =
      List.of(Byte.class, Short.class, Integer.class, Long.class);

  private Constraints() {}

  /** Returns a pattern whose checks read rows of a layout, and whose keys read views of those. */
  public static Pattern patternOf(
      BetaNode node, Source source, Layout layout, RuleBaseConfiguration config) {
    BetaConstraint<?>[] all = asked(node, config);
    List<Clause> clauses = Arrays.stream(all).map(one -> Clauses.of(node, one)).toList();
    Lookup lookup =
        lookupOf(
            node, all, clauses, flagged(node, config) + all.length - node.getConstraints().length);
    int hashed = lookup.operator().isOrder() ? 0 : lookup.width();
    List<Condition> conditions = new ArrayList<>();
    for (int i = 0; i < all.length; i++) {
      int[] reads = Nodes.positions(Checks.declarations(all[i]), node.getPathIndex());
      int index = i;
      conditions.add(
          new Condition(
              clauses.get(i).text(),
              reads,
              Checks.of(node, all[i], layout, config),
              once(
                  () ->
                      Optional.ofNullable(
                          index < hashed
                              ? Relation.hashed(lookup.own()[index], lookup.other()[index])
                              : reads.length == 1 ? clauses.get(index).relation() : null))));
    }
    return new Pattern(
        source,
        List.copyOf(conditions),
        lookup,
        hashed == all.length ? Watch.NONE : new StaleWatch(node, clauses, hashed),
        once(() -> KeyFinder.keysOf(clauses.subList(lookup.width(), all.length), lookup)));
  }

  /** Returns the keys of those constraints of a node that Phreak has no index for. */
  public static JoinKeys keysOf(BetaNode node, RuleBaseConfiguration config) {
    return patternOf(node, (host, intake) -> () -> {}, Layout.FIRST, config).keys().get();
  }

  /**
   * Returns what finds something when it is first asked for. In a race all get the first one found.
   */
  static <T> Supplier<T> once(Supplier<T> finder) {
    AtomicReference<@Nullable T> found = new AtomicReference<>();
    return () -> {
      if (found.get() == null) {
        found.compareAndSet(null, finder.get());
      }
      return requireNonNull(found.get());
    };
  }

  /**
   * Returns the constraint of each condition. Beside a unification a node skips only its first
   * equality, but IndexSpec still hashes the others, so those come twice.
   */
  public static BetaConstraint<?>[] asked(BetaNode node, RuleBaseConfiguration config) {
    BetaConstraint<?>[] all = node.getConstraints();
    if (flagged(node, config) != 1 || Arrays.stream(all).noneMatch(Constraints::unifies)) {
      return all;
    }
    return Stream.concat(
            Arrays.stream(all)
                .filter(
                    one ->
                        one == all[0] || (isEquality(all[0]) && isEquality(one) && !unifies(one)))
                .limit(config.getCompositeKeyDepth()),
            Arrays.stream(all).skip(1))
        .toArray(BetaConstraint<?>[]::new);
  }

  private static boolean unifies(BetaConstraint<?> constraint) {
    return constraint instanceof IndexableConstraint indexable && indexable.isUnification();
  }

  private static boolean isEquality(BetaConstraint<?> constraint) {
    return IndexUtil.isEqualIndexable(constraint);
  }

  /** IndexUtil has put the indexed constraints first. A unification join scans all its facts. */
  private static int flagged(BetaNode node, RuleBaseConfiguration config) {
    boolean indexes =
        config.isIndexLeftBetaMemory()
            && config.isIndexRightBetaMemory()
            && !node.isIndexedUnificationJoin();
    return indexes ? node.getRawConstraints().getIndexCount() : 0;
  }

  private static Lookup lookupOf(
      BetaNode node, BetaConstraint<?>[] all, List<Clause> clauses, int width) {
    Operator operator =
        width == 0 ? null : operatorOf(((IndexableConstraint) all[0]).getConstraintType());
    if (operator == null || operator == Operator.NOT_EQUAL) {
      return Lookup.NONE;
    }
    Lookup.Reader[] own = new Lookup.Reader[width];
    Lookup.Reader[] other = new Lookup.Reader[width];
    for (int i = 0; i < width; i++) {
      IndexableConstraint index = (IndexableConstraint) all[i];
      own[i] = IndexKeys.readerOf(index, true);
      other[i] = IndexKeys.readerOf(index, false);
      if (hasPrototypes(node)) {
        own[i] = hashable(own[i]);
        other[i] = hashable(other[i]);
      }
    }
    if (operator.isOrder()) {
      Class<?> type = IndexKeys.typeOf((IndexableConstraint) all[0]);
      if (!(node instanceof NotNode || node instanceof ExistsNode)
          || !(Encoding.isImmutable(type) || type == Date.class)) {
        return Lookup.NONE;
      }
      own = new Lookup.Reader[] {sortable(own[0], type)};
      other = new Lookup.Reader[] {sortable(other[0], type)};
    }
    // Only DefaultBetaConstraints, for five or more, skips the indexed ones for a changed fact.
    boolean retests = !(node.getRawConstraints() instanceof DefaultBetaConstraints);
    boolean agrees =
        !retests
            || IntStream.range(0, width).allMatch(i -> agreesWithIndex(clauses.get(i), all[i]));
    return new Lookup(operator, own, other, retests, agrees);
  }

  /** Tells whether an indexed constraint provably holds wherever its keys match. */
  private static boolean agreesWithIndex(Clause clause, BetaConstraint<?> constraint) {
    IndexableConstraint index = (IndexableConstraint) constraint;
    Expression.Comparison comparison = clause.comparison();
    if (comparison == null
        || comparison.operator() != operatorOf(index.getConstraintType())
        || !(comparison.left() instanceof Property)
        || !Arithmetic.isExact(comparison.right())
        // MVEL may wrap a sum round in the key, and widen it in the constraint.
        || (hasArithmetic(comparison.right()) && Checks.isMvel(constraint))) {
      return false;
    }
    Class<?> own = comparison.left().type();
    Class<?> other = comparison.right().type();
    if (own == other) {
      return true;
    } else if (WIDENING.contains(other)) {
      return WIDENING.indexOf(own) > WIDENING.indexOf(other);
    }
    return !index.getFieldIndex().requiresCoercion()
        && (own.isAssignableFrom(other) || other.isAssignableFrom(own));
  }

  private static boolean hasPrototypes(BetaNode node) {
    return Arrays.stream(Nodes.pathTo(node))
        .anyMatch(
            before ->
                Nodes.factsOf(before) != null
                    && (Nodes.factClass(before) == null
                        || Predicates.isPrototype(
                            Nodes.typeNode(requireNonNull(Nodes.factsOf(before)))
                                .getObjectType())));
  }

  /**
   * A field that a prototype lacks refuses to be hashed. In TupleIndexHashTable it equals nothing.
   */
  private static Lookup.Reader hashable(Lookup.Reader reader) {
    return row -> {
      try {
        Object value = reader.read(row);
        new KeyValue().setHashed(value);
        return value;
      } catch (UnsupportedOperationException e) {
        return new Object();
      }
    };
  }

  /** Leaves out of the order whatever could change in it, or be compared in another way. */
  private static Lookup.Reader sortable(Lookup.Reader reader, Class<?> type) {
    return row -> {
      Object value = reader.read(row);
      if (value == null) {
        return KeyValue.NULL;
      } else if (value.getClass() != type
          || (value instanceof Number number && isUnordered(number))) {
        return null;
      }
      return value instanceof Date date ? date.toInstant() : value;
    };
  }

  private static boolean isUnordered(Number number) {
    return (number instanceof Double || number instanceof Float)
        && !KeyValue.isOrdered(number.doubleValue());
  }

  private static boolean hasArithmetic(Expression expression) {
    return expression instanceof Arithmetic
        || expression instanceof Expression.Bounded
        || expression.parts().stream().anyMatch(Constraints::hasArithmetic);
  }

  private static @Nullable Operator operatorOf(ConstraintTypeOperator type) {
    return switch (type) {
      case EQUAL -> Operator.EQUAL;
      case NOT_EQUAL -> Operator.NOT_EQUAL;
      case LESS_THAN -> Operator.LESS;
      case LESS_OR_EQUAL -> Operator.LESS_OR_EQUAL;
      case GREATER_THAN -> Operator.GREATER;
      case GREATER_OR_EQUAL -> Operator.GREATER_OR_EQUAL;
      default -> null;
    };
  }
}
