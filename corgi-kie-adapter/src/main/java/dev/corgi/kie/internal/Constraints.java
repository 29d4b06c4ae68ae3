package dev.corgi.kie.internal;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Key;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.drools.base.rule.IndexableConstraint;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.base.util.IndexedValueReader;
import org.drools.base.util.index.ConstraintTypeOperator;
import org.drools.core.reteoo.BetaNode;
import org.jspecify.annotations.Nullable;

/** Sorts the constraints of a pattern into relations that a mapping can serve, and the rest. */
final class Constraints {
  private final Map<Operand.Encoded, Key> keys = new HashMap<>();

  Step.Join join(BetaNode node, Source source, boolean query) {
    List<Relation> relations = new ArrayList<>();
    List<BetaConstraint<?>> opaque = new ArrayList<>();
    BetaConstraint<?>[] all = node.getConstraints();
    int indexed = node.isIndexedUnificationJoin() ? 0 : node.getRawConstraints().getIndexCount();
    for (int i = 0; i < all.length; i++) {
      int[] reads = readsOf(all[i], node);
      // A query compares its arguments with live values, and Phreak scans for that as well.
      boolean live =
          query && i >= indexed && reads.length > 0 && reads[0] == 0 && !isUnification(all[i]);
      Relation relation =
          reads.length == 0 || live ? null : relation(node, all[i], i < indexed, opaque);
      if (relation != null) {
        relations.add(relation);
      } else {
        opaque.add(all[i]);
      }
    }
    Map<List<Integer>, List<BetaConstraint<?>>> byReads = new LinkedHashMap<>();
    for (BetaConstraint<?> constraint : opaque) {
      byReads
          .computeIfAbsent(
              Arrays.stream(readsOf(constraint, node)).boxed().toList(), key -> new ArrayList<>())
          .add(constraint);
    }
    List<Condition> conditions = new ArrayList<>();
    for (List<BetaConstraint<?>> same : byReads.values()) {
      // A guard that reads other facts may stand between two of these, and must still come first.
      List<BetaConstraint<?>> asked = isInterleaved(opaque, same) ? opaque : same;
      int[] reads =
          asked.stream()
              .flatMapToInt(c -> Arrays.stream(readsOf(c, node)))
              .distinct()
              .sorted()
              .toArray();
      Condition condition =
          Checks.of(
              node,
              asked,
              asked.stream().map(Checks::text).collect(Collectors.joining(", ")),
              reads);
      if (asked != same) {
        return new Step.Join(source, relations, List.of(condition));
      }
      conditions.add(condition);
    }
    return new Step.Join(source, relations, conditions);
  }

  private static boolean isInterleaved(List<BetaConstraint<?>> all, List<BetaConstraint<?>> some) {
    return all.lastIndexOf(some.get(some.size() - 1)) - all.indexOf(some.get(0)) >= some.size();
  }

  private static int[] readsOf(BetaConstraint<?> constraint, BetaNode node) {
    return Nodes.positions(Checks.declarations(constraint), node.getPathIndex());
  }

  private static boolean isUnification(BetaConstraint<?> constraint) {
    return constraint instanceof IndexableConstraint indexable && indexable.isUnification();
  }

  /** Returns a constraint as a relation, if keys provably give what Drools gives. */
  private @Nullable Relation relation(
      BetaNode node,
      BetaConstraint<?> constraint,
      boolean indexed,
      List<BetaConstraint<?>> guards) {
    Comparison comparison = Comparison.of(node, constraint);
    boolean hashed =
        indexed
            && ((IndexableConstraint) constraint).getConstraintType()
                == ConstraintTypeOperator.EQUAL;
    List<BetaConstraint<?>> guarded = new ArrayList<>(guards);
    guarded.add(constraint);
    Condition exact = Checks.of(node, guarded, Checks.text(constraint), readsOf(constraint, node));
    Relation.Rereads rereads = indexed ? Relation.Rereads.OTHER : Relation.Rereads.BOTH;
    if (hashed
        && (comparison == null
            || comparison.operator() != Operator.EQUAL
            || !comparison.hasOneType())) {
      IndexedValueReader reader = ((IndexableConstraint) constraint).getFieldIndex();
      return new Relation(
          ExtractorOperand.indexKey(reader, false),
          Operator.EQUAL,
          ExtractorOperand.indexKey(reader, true),
          exact,
          true,
          rereads);
    }
    Encoding encoding =
        comparison == null
            ? null
            : hashed
                ? Encoding.forIndex(comparison.own().type())
                : Encoding.forComparison(comparison);
    if (comparison == null || encoding == null) {
      return null;
    }
    return new Relation(
        key(comparison.own(), encoding, false),
        comparison.operator(),
        key(comparison.other(), encoding, isUnification(constraint)),
        exact,
        (encoding == Encoding.WHOLE || encoding == Encoding.HASHED) && !isUnification(constraint),
        rereads);
  }

  private Key key(Operand operand, Encoding encoding, boolean nullIsUnbound) {
    return keys.computeIfAbsent(
        new Operand.Encoded(operand, encoding, nullIsUnbound), Operand.Encoded::toKey);
  }
}
