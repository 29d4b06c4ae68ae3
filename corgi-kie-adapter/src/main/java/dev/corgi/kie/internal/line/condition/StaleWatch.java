package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Watch;
import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.drools.TupleChain;
import dev.corgi.kie.internal.line.staging.Host;
import dev.corgi.kie.internal.line.staging.Warnings;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.drools.base.base.DroolsQuery;
import org.drools.base.rule.constraint.BetaConstraint;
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

  private static final java.util.regex.Pattern NAME =
      java.util.regex.Pattern.compile(
          "(?<![\\w$.])[\\p{L}_$][\\w$]*(?:\\.[\\p{L}_$][\\w$]*(?:\\(\\))?)*+(?!\\()");

  /** After one of these Drools may skip a getter, and so must this. */
  private static final java.util.regex.Pattern GUARD =
      java.util.regex.Pattern.compile("\\|\\||&&|\\?|!\\.|\"");

  private final BetaNode node;
  private final BetaConstraint<?>[] constraints;
  private final int hashed;

  /** By condition. */
  private volatile @Nullable List<List<PropertyOperand>> properties;

  /** Tests left to watch, or to let pass if it is negative. Sessions race for it, harmlessly. */
  private int credit = FIRST_TESTS;

  /** Watches the constraints of a node but the first few, whose keys Phreak hashes. */
  StaleWatch(BetaNode node, BetaConstraint<?>[] constraints, int hashed) {
    this.constraints = constraints;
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

  private List<List<PropertyOperand>> properties() {
    List<List<PropertyOperand>> known = properties;
    if (known == null) {
      known = Arrays.stream(constraints).map(this::propertiesOf).toList();
      properties = known;
    }
    return known;
  }

  private List<PropertyOperand> propertiesOf(BetaConstraint<?> constraint) {
    String text = Checks.text(constraint);
    Class<?> type = Nodes.factClass(node);
    if (type == null || GUARD.matcher(text).find()) {
      return List.of();
    }
    return NAME.matcher(text)
        .results()
        .map(
            name ->
                PropertyOperand.resolve(
                    name.group(), 0, type, Checks.declarations(constraint), node.getPathIndex()))
        .filter(
            property ->
                property != null
                    && property.isProperty()
                    && !property.isConstant()
                    && isOfAFact(property))
        .distinct()
        .toList();
  }

  /** A computed value, or an argument of a query, changes without an update of its handle. */
  private boolean isOfAFact(PropertyOperand property) {
    return Nodes.factsOf(Nodes.pathTo(node)[property.position()]) != null
        && Nodes.factClass(Nodes.pathTo(node)[property.position()]) != DroolsQuery.class
        && !(Nodes.pathTo(node)[property.position()] instanceof AccumulateNode
            && property.position() < node.getPathIndex());
  }

  private final class Watching implements Viewer {
    private final Warnings warnings;
    private final Map<PropertyOperand, Readings> readings = new IdentityHashMap<>(2);

    Watching(Warnings warnings) {
      this.warnings = warnings;
    }

    @Override
    public void see(int condition, Row prefix, Row fact) {
      NoInline.run(() -> look(condition, prefix, fact));
    }

    private void look(int condition, Row prefix, Row fact) {
      try {
        List<List<PropertyOperand>> all = properties();
        if (condition >= hashed && condition < all.size()) {
          for (PropertyOperand property : all.get(condition)) {
            watch(
                property,
                property.position() == fact.position() ? fact : prefix,
                readings.computeIfAbsent(property, key -> new Readings()));
          }
        }
      } catch (RuntimeException | LinkageError e) {
        // The condition itself has been answered, and that is all that the rule needs.
        properties = List.of();
      }
    }

    private void watch(PropertyOperand property, Row row, Readings seen) {
      InternalFactHandle handle = TupleChain.handle(row.at(property.position()).value());
      Object value = property.read(row);
      if (!KeyValue.isFixed(value)
          || (value != null
              && !Encoding.isImmutable(value.getClass())
              && !(value instanceof Enum<?>))) {
        return;
      }
      if (seen.hasChanged(handle.getId(), handle.getRecency(), value)) {
        for (Rule rule : node.getAssociatedRules()) {
          warnings.unannounced(rule, property.toString());
        }
      }
    }
  }
}
