package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.network.GroupAggregateNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.search.MatchIterator;
import dev.corgi.core.internal.search.Totals;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The first matches of a group that an accumulate only counts. They are counted along the relation
 * plan, and made when the first change comes, or if someone asks for the accumulated objects.
 */
final class CountedBatch implements DeferredRows {
  private final GroupAggregateNode aggregate;
  private final List<Count> counts = new ArrayList<>();

  private record Count(StagedTuple prefix, long members, @Nullable Object lastCause) {}

  /** Counts the members of each prefix. */
  CountedBatch(RunOutput output, GroupAggregateNode aggregate) {
    this.aggregate = aggregate;
    RelationGraph graph = output.graph;
    Level last = output.last;
    // Its first match is the member that Phreak would add last, whose cause the result gets.
    Arrival opposite =
        output.plan.arrival() == Arrival.REVERSED ? Arrival.IN_ORDER : Arrival.REVERSED;
    MatchIterator search =
        MatchIterator.of(graph, new RulePlan(last.step, last.base, () -> opposite));
    Totals totals = new Totals(search);
    Domain prefixes = last.path[last.base].table().all();
    Domain[] within = new Domain[last.position + 1];
    for (int i = 0; i < prefixes.size(); i++) {
      within[last.base] = new Domain();
      within[last.base].add(prefixes.get(i));
      search.start(0, graph.now(), MatchIterator.EVERY_MATCH, within);
      if (search.advance()) {
        Object cause = search.entries()[last.position].cause();
        search.start(0, graph.now(), MatchIterator.EVERY_MATCH, within);
        counts.add(new Count((StagedTuple) prefixes.get(i).fact(), totals.count(), cause));
      }
    }
  }

  /** Gives the accumulate its counts. */
  void open(JoinRun run) {
    for (Count count : counts) {
      aggregate.takeCount(count.prefix, count.members, count.lastCause, run);
    }
    counts.clear();
  }

  @Override
  public void replaceBy(List<StagedTuple> rows, Predicate<StagedTuple> delivered) {
    rows.forEach(aggregate::restore);
  }
}
