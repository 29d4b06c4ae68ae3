package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.World;
import org.jspecify.annotations.Nullable;

/**
 * What the forward pass leaves of a graph's collections.
 *
 * @param facts by position, the facts that passed the variable's own conditions; -1 if it has none
 * @param candidates by position, those of them that pruning left
 * @param emptiedBy the condition that leaves no match, or null if there is a match
 */
public record Survey(int[] facts, int[] candidates, @Nullable String emptiedBy) {
  public static Survey of(World world) {
    Graph graph = world.graph();
    int[] facts = new int[graph.last().position() + 1];
    for (Step step : graph.steps()) {
      facts[step.position()] = step.kind().joins() ? world.variable(step).table().size() : -1;
    }
    Step blamed = null;
    if (!open(world, graph.last()).advance()) {
      // The first step at which the matches of the steps before it run out.
      blamed =
          graph.steps().stream()
              .filter(step -> !open(world, step).advance())
              .findFirst()
              .orElseThrow();
    }
    Search search = open(world, blamed != null ? blamed : graph.last());
    boolean possible = search.pruning.run(true);
    int[] candidates = facts.clone();
    search.joins.forEach(
        join -> candidates[join.position] = Math.min(facts[join.position], join.domain.size()));
    return new Survey(
        facts,
        candidates,
        blamed == null ? null : possible ? blamed.describe() : search.pruning.emptiedBy());
  }

  private static Search open(World world, Step last) {
    Search search = Search.of(world, new Graph(last, 0));
    search.start(world.now(), Search.EVERY_MATCH);
    return search;
  }
}
