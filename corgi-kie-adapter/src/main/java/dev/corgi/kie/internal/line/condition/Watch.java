package dev.corgi.kie.internal.line.condition;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.Warnings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.drools.base.base.DroolsQuery;
import org.drools.base.rule.constraint.BetaConstraint;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/**
 * Looks for unannounced changes of the properties that a condition reads: the same fact, not
 * updated, with another value. It watches a condition's first tests, and then a short run in every
 * long one, so it finds what happens often and costs next to nothing.
 */
final class Watch {
  private static final int FIRST_TESTS = 2048;
  private static final int TESTS_PER_RUN = 128;
  private static final int TESTS_BETWEEN_RUNS = 1 << 17;

  private static final java.util.regex.Pattern NAME =
      java.util.regex.Pattern.compile(
          "(?<![\\w$.])[\\p{L}_$][\\w$]*(?:\\.[\\p{L}_$][\\w$]*(?:\\(\\))?)*+(?!\\()");

  /** After one of these Drools may skip a getter, and so must this. */
  private static final java.util.regex.Pattern GUARD =
      java.util.regex.Pattern.compile("\\|\\||&&|\\?|!\\.|\"");

  private final BetaNode node;
  private final BetaConstraint<?> constraint;
  private volatile @Nullable List<PropertyOperand> properties;

  /** Tests left to watch, or to let pass if it is negative. Sessions race for it, harmlessly. */
  private int credit = FIRST_TESTS;

  private record Reading(long recency, @Nullable Object value) {}

  Watch(BetaNode node, BetaConstraint<?> constraint) {
    this.node = node;
    this.constraint = constraint;
  }

  /** Returns a check that gives the answers of another, and watches. */
  Condition.Check around(Condition.Check check, Warnings warnings) {
    return new Watching(check, warnings);
  }

  private List<PropertyOperand> properties() {
    List<PropertyOperand> known = properties;
    if (known == null) {
      String text = Checks.text(constraint);
      Class<?> type = Nodes.factClass(node);
      known =
          type == null || GUARD.matcher(text).find()
              ? List.of()
              : NAME.matcher(text)
                  .results()
                  .map(
                      name ->
                          PropertyOperand.resolve(
                              name.group(),
                              0,
                              type,
                              Checks.declarations(constraint),
                              node.getPathIndex()))
                  .filter(
                      property ->
                          property != null
                              && property.isProperty()
                              && !property.isConstant()
                              && isOfAFact(property))
                  .distinct()
                  .toList();
      properties = known;
    }
    return known;
  }

  /** A computed value, or an argument of a query, changes without an update of its handle. */
  private boolean isOfAFact(PropertyOperand property) {
    return Nodes.factsOf(Nodes.pathTo(node)[property.position()]) != null
        && Nodes.factClass(Nodes.pathTo(node)[property.position()]) != DroolsQuery.class
        && !(Nodes.pathTo(node)[property.position()] instanceof AccumulateNode
            && property.position() < node.getPathIndex());
  }

  private final class Watching implements Condition.Check {
    private static final int LEASE = 1024;

    private final Condition.Check check;
    private final Warnings warnings;
    private @Nullable List<Map<Object, Reading>> readings;

    /** The tests that this session may let pass before it looks at the shared count again. */
    private int unwatched;

    Watching(Condition.Check check, Warnings warnings) {
      this.check = check;
      this.warnings = warnings;
    }

    @Override
    public boolean test(Row prefix, Row fact) {
      boolean passes = check.test(prefix, fact);
      if (--unwatched < 0) {
        consider(prefix, fact);
      }
      return passes;
    }

    private void consider(Row prefix, Row fact) {
      int left = credit;
      if (left > 0) {
        credit = left > 1 ? left - 1 : -TESTS_BETWEEN_RUNS;
        unwatched = 0;
        watch(prefix, fact);
      } else {
        credit = left + LEASE < 0 ? left + LEASE : TESTS_PER_RUN;
        unwatched = LEASE;
      }
    }

    private void watch(Row prefix, Row fact) {
      try {
        List<PropertyOperand> all = properties();
        if (readings == null) {
          readings = all.stream().<Map<Object, Reading>>map(property -> new HashMap<>()).toList();
        }
        for (int i = 0; i < all.size(); i++) {
          PropertyOperand property = all.get(i);
          watch(property, property.position() == fact.position() ? fact : prefix, readings.get(i));
        }
      } catch (RuntimeException | LinkageError e) {
        // The condition itself has been answered, and that is all that the rule needs.
        properties = List.of();
      }
    }

    private void watch(PropertyOperand property, Row row, Map<Object, Reading> seen) {
      InternalFactHandle handle = TupleChain.handle(row.at(property.position()).value());
      Object value = property.read(row);
      if (!KeyValue.isFixed(value) || (value != null && !(value instanceof Comparable<?>))) {
        return;
      } else if (seen.size() >= FIRST_TESTS) {
        seen.clear();
      }
      Reading before = seen.put(handle.getId(), new Reading(handle.getRecency(), value));
      if (before != null
          && before.recency == handle.getRecency()
          && !Objects.equals(before.value, value)) {
        for (Rule rule : node.getAssociatedRules()) {
          warnings.unannounced(rule, property.toString());
        }
      }
    }
  }
}
