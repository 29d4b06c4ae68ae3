package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.network.GroupAggregateNode;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Search;
import dev.corgi.core.internal.search.Totals;
import dev.corgi.core.internal.store.Link;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The first matches of a group that an accumulate only counts. They are counted along the relation
 * graph, and made when the first change comes, or if someone asks for the accumulated objects.
 */
final class CountedBatch implements DeferredRows {
  private final GroupAggregateNode aggregate;
  private final List<Count> counts = new ArrayList<>();

  private record Count(Link prefix, long members, @Nullable Object lastCause) {}

  /** Counts the members of each prefix. */
  CountedBatch(RunOutput output, GroupAggregateNode aggregate) {
    this.aggregate = aggregate;
    World world = output.world;
    Level last = output.last;
    // Its first match is the member that Phreak would add last, whose cause the result gets.
    Arrival opposite =
        output.graph.arrival() == Arrival.REVERSED ? Arrival.IN_ORDER : Arrival.REVERSED;
    Search search = Search.of(world, new Graph(last.step, last.base, () -> opposite));
    Totals totals = new Totals(search);
    Domain prefixes = last.path[last.base].table().all();
    Domain[] within = new Domain[last.position + 1];
    for (int i = 0; i < prefixes.size(); i++) {
      within[last.base] = new Domain();
      within[last.base].add(prefixes.get(i));
      search.start(0, world.now(), Search.EVERY_MATCH, within);
      if (search.advance()) {
        Object cause = search.entries()[last.position].cause();
        search.start(0, world.now(), Search.EVERY_MATCH, within);
        counts.add(new Count((Link) prefixes.get(i).fact(), totals.count(), cause));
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
  public void replaceBy(List<Link> rows, Predicate<Link> delivered) {
    rows.forEach(aggregate::restore);
  }
}
