package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Watch;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.expression.Encoding;
import dev.corgi.kie.internal.line.expression.Expression;
import dev.corgi.kie.internal.line.expression.Property;
import dev.corgi.kie.internal.line.keys.Clause;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.line.staging.Warnings;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.drools.base.base.DroolsQuery;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.BetaNode;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/**
 * Looks for unannounced changes of the properties that a pattern reads: the same fact, not updated,
 * with another value. It watches a pattern's first tests, and then a short run in every long one,
 * so it finds what happens often and costs next to nothing.
 */
final class StaleWatch implements Watch {
  private static final int FIRST_TESTS = 2048;
  private static final int TESTS_PER_RUN = 128;
  private static final int TESTS_BETWEEN_RUNS = 1 << 17;

  private final BetaNode node;
  private final List<Clause> clauses;
  private final int hashed;

  /** By condition. */
  private volatile @Nullable List<List<Property>> properties;

  /** Tests left to watch, or to let pass if it is negative. Sessions race for it, harmlessly. */
  private int credit = FIRST_TESTS;

  /** Watches the constraints of a node but the first few, whose keys Phreak hashes. */
  StaleWatch(BetaNode node, List<Clause> clauses, int hashed) {
    this.clauses = clauses;
    this.node = node;
    this.hashed = hashed;
  }

  @Override
  public int lease(Object host, int most) {
    int left = credit;
    if (((Host) host).watching == null) {
      return most;
    } else if (left > 0) {
      credit = left > 1 ? left - 1 : -TESTS_BETWEEN_RUNS;
      return 0;
    }
    credit = left + most < 0 ? left + most : TESTS_PER_RUN;
    return most;
  }

  @Override
  public Viewer viewer(Object host) {
    return new Watching(requireNonNull(((Host) host).watching));
  }

  private List<List<Property>> properties() {
    List<List<Property>> known = properties;
    if (known == null) {
      known =
          clauses.stream().map(clause -> propertiesOf(clause.test()).distinct().toList()).toList();
      properties = known;
    }
    return known;
  }

  /** After {@code &&} or {@code ||} Drools may skip a getter, and so must this. */
  private Stream<Property> propertiesOf(@Nullable Expression expression) {
    if (expression instanceof Property property) {
      return Stream.of(property)
          .filter(one -> one.isProperty() && !one.isConstant() && isOfAFact(one));
    }
    return expression == null
        ? Stream.empty()
        : expression.parts().stream()
            .limit(expression instanceof Expression.Connective ? 1 : Long.MAX_VALUE)
            .flatMap(this::propertiesOf);
  }

  /** A computed value, or an argument of a query, changes without an update of its handle. */
  private boolean isOfAFact(Property property) {
    return Nodes.factsOf(Nodes.pathTo(node)[property.position()]) != null
        && Nodes.factClass(Nodes.pathTo(node)[property.position()]) != DroolsQuery.class
        && !(Nodes.pathTo(node)[property.position()] instanceof AccumulateNode
            && property.position() < node.getPathIndex());
  }

  private final class Watching implements Viewer {
    private final Warnings warnings;
    private final Map<Property, Readings> readings = new IdentityHashMap<>(2);

    Watching(Warnings warnings) {
      this.warnings = warnings;
    }

    @Override
    public void see(int condition, Row prefix, Row fact) {
      List<List<Property>> all = properties();
      if (condition < hashed || condition >= all.size()) {
        return;
      }
      for (Property property : all.get(condition)) {
        Row row = property.position() == fact.position() ? fact : prefix;
        Object value;
        try {
          value = clauses.get(condition).failure().read(property, row);
        } catch (RuntimeException e) {
          if (isReadable(property, row)) {
            // It fails now and then, and no later reading would tell the application.
            throw e;
          }
          // The condition has been answered without it, and that is all that the rule needs.
          properties = List.of();
          return;
        }
        watch(property, row, value);
      }
    }

    private boolean isReadable(Property property, Row row) {
      try {
        property.read(row);
        return true;
      } catch (RuntimeException again) {
        return false;
      }
    }

    private void watch(Property property, Row row, @Nullable Object value) {
      InternalFactHandle handle = TupleChain.handle(row.at(property.position()).value());
      if (!KeyValue.isFixed(value)
          || (value != null
              && !Encoding.isImmutable(value.getClass())
              && !(value instanceof Enum<?>))) {
        return;
      }
      Readings seen = readings.computeIfAbsent(property, key -> new Readings());
      if (seen.hasChanged(handle.getId(), handle.getRecency(), value)) {
        for (Rule rule : node.getAssociatedRules()) {
          warnings.unannounced(rule, property.toString());
        }
      }
    }
  }
}
