package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Condition;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Relation;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the forward pass leaves of a graph's collections.
 *
 * @param facts by position, the facts that passed the variable's own conditions; -1 if it has none
 * @param candidates by position, those of them that pruning left
 * @param emptiedBy the condition that leaves no match, or null if there is a match
 */
public record Survey(int[] facts, int[] candidates, @Nullable String emptiedBy) {
  static Survey of(Memory memory, Graph graph, Stage[] stages) {
    long now = memory.clock.now();
    ForwardPass pass = new ForwardPass(memory, stages, 0, stages.length - 1);
    Domain[] domains = pass.all(now);
    int[] facts = sizes(domains);
    if (pass.narrow(domains, now) && hasMatch(memory, graph, stages)) {
      return new Survey(facts, sizes(domains), null);
    }
    // Blames the first step at which the matches of the steps before it run out.
    int position = 0;
    while (hasMatch(
        memory, new Graph(stages[position].step, 0), Arrays.copyOf(stages, position + 1))) {
      position++;
    }
    ForwardPass prefix = new ForwardPass(memory, stages, 0, position);
    Domain[] left = prefix.all(now);
    String cause = prefix.narrow(left, now) ? describe(stages[position]) : prefix.emptiedBy();
    int[] candidates = sizes(left);
    System.arraycopy(facts, position + 1, candidates, position + 1, facts.length - position - 1);
    return new Survey(facts, candidates, cause);
  }

  private static String describe(Stage stage) {
    String conditions =
        Stream.concat(
                stage.strategy.relations().stream().map(Relation::exact),
                stage.strategy.conditions().stream())
            .map(Condition::text)
            .collect(Collectors.joining(", "));
    return stage instanceof JoinStage && !conditions.isEmpty() ? conditions : stage.step.label();
  }

  private static boolean hasMatch(Memory memory, Graph graph, Stage[] stages) {
    MatchIterator iterator = new MatchIterator(memory, graph, stages);
    iterator.start(0, memory.clock.now());
    return iterator.advance();
  }

  private static int[] sizes(Domain[] domains) {
    return Arrays.stream(domains).mapToInt(domain -> domain == null ? -1 : domain.size()).toArray();
  }
}
