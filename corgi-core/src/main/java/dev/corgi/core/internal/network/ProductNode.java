package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Lookup;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Searchability;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Watch;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A join without conditions. If all it feeds is an {@code eval} that an index can serve, as in
 * {@code $c: Customer() $o: Order() eval($o.getCustomerId() == $c.getId())}, it stores only the
 * pairs that pass. Phreak's order is kept, since a pair that an update makes is handed on as an
 * updated one.
 */
final class ProductNode extends JoinNode {
  private @Nullable FilterNode filter;

  ProductNode(Step step, Producer before, Environment environment, AlphaMemory alpha) {
    super(step, before, environment, alpha);
  }

  /** Asks the condition of its only taker, if that has keys and no pair has been made yet. */
  boolean filterFor(FilterNode taker, Step.Filter kind) {
    if (propagator.takers() > 1
        || environment.tuning().saving() == Integer.MAX_VALUE
        || !kind.keys().get().prunes()) {
      return false;
    }
    Condition test = kind.condition();
    Function<Object, Condition.Check> binder =
        session -> {
          Condition.Check check = test.binder().apply(session);
          return (prefix, fact) -> {
            Row pair = new Row(prefix, step.position(), fact.value(), fact.cause());
            return check.test(pair, pair);
          };
        };
    List<Condition> conditions = List.of(new Condition(test.text(), test.reads(), binder));
    setConditions(
        new JoinConditions(
            new Pattern(pattern().source(), conditions, Lookup.NONE, Watch.NONE, kind.keys()),
            environment.session()));
    filter = taker;
    return true;
  }

  @Override
  public Searchability searchability() {
    return filter == null ? super.searchability() : Searchability.NONE;
  }

  @Override
  void runUpToInserts() {
    if (filter != null) {
      filter.beforeProduct();
    }
    super.runUpToInserts();
  }

  @Override
  boolean keepsFailedPairs() {
    return filter != null;
  }

  @Override
  void addedByUpdate(BetaTuple pair) {
    if (filter == null) {
      added(pair);
    } else {
      filter.holdAsFailed(pair);
      propagator.update(pair, pair.fact().cause());
    }
  }

  /** Another taker needs the pairs that have failed too. */
  @Override
  public void serve(StagedChanges input) {
    FilterNode taker = filter;
    if (taker != null) {
      filter = null;
      taker.keepFailed();
      setConditions(new JoinConditions(pattern(), environment.session()));
      forEachHeld(prefix -> complete((BetaTuple) prefix, taker));
    }
    super.serve(input);
  }

  private void complete(BetaTuple prefix, FilterNode taker) {
    BetaTuple known = prefix.firstChild();
    for (StagedTuple fact = firstFiled(null); fact != null; fact = fact.next()) {
      BetaTuple pair = known;
      if (pair != null && pair.fact() == fact) {
        known = pair.nextOfPrefix();
        pair.moveLastInFact();
      } else {
        pair = BetaTuple.of(prefix, fact, known, null);
        taker.holdAsFailed(pair);
      }
      taker.prefixes.own(pair, environment.tick());
    }
  }
}
