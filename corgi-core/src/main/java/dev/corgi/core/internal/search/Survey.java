package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.RelationGraph;
import org.jspecify.annotations.Nullable;

/**
 * What the forward pass leaves of a plan's collections.
 *
 * @param facts by position, the facts that passed the variable's own conditions; -1 if it has none
 * @param candidates by position, those of them that pruning left
 * @param emptiedBy the condition that leaves no match, or null if there is a match
 */
public record Survey(int[] facts, int[] candidates, @Nullable String emptiedBy) {
  public static Survey of(RelationGraph graph) {
    RulePlan plan = graph.plan();
    int[] facts = new int[plan.last().position() + 1];
    for (Step step : plan.steps()) {
      facts[step.position()] = step.kind().joins() ? graph.variable(step).table().size() : -1;
    }
    Step blamed = null;
    if (!open(graph, plan.last()).advance()) {
      // The first step at which the matches of the steps before it run out.
      blamed =
          plan.steps().stream()
              .filter(step -> !open(graph, step).advance())
              .findFirst()
              .orElseThrow();
    }
    MatchIterator search = open(graph, blamed != null ? blamed : plan.last());
    boolean possible = search.pruning.run(true);
    int[] candidates = facts.clone();
    search.joins.forEach(
        join -> candidates[join.position] = Math.min(facts[join.position], join.domain.size()));
    return new Survey(
        facts,
        candidates,
        blamed == null
            ? null
            : possible || blamed.kind() instanceof Step.Filter
                ? blamed.describe()
                : search.pruning.emptiedBy());
  }

  private static MatchIterator open(RelationGraph graph, Step last) {
    MatchIterator search = MatchIterator.of(graph, new RulePlan(last, 0));
    search.start(graph.now(), MatchIterator.EVERY_MATCH);
    return search;
  }
}
