package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.search.MatchIterator;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the updates on which PhreakJoinNode would end all rows of a fact and make them anew. It
 * does so if the prefix of the fact's first row is under another key than the fact, which it takes
 * as the sign that the fact has moved. Where prefixes have moved as well, that depends on which row
 * is first.
 */
final class BucketCheck {
  private final RelationGraph graph;
  private final Level level;
  private final RowHistory history;
  private final Predicate<Entry[]> stored;
  private @Nullable MatchIterator search;
  private @Nullable Reach reach;

  /** Takes what tells whether a row whose keys fitted has passed the other conditions too. */
  BucketCheck(RelationGraph graph, Level level, Predicate<Entry[]> stored) {
    this.stored = stored;
    this.graph = graph;
    this.level = level;
    history = new RowHistory(level);
  }

  /** Marks those among the updates that the node is taking now. */
  void mark() {
    long now = graph.now();
    long since = level.times().before(now);
    Domain arrivals = level.table().changed() > since ? level.table().arrivals(since, now) : null;
    Boolean prefixesMoved = null;
    for (int i = 0; arrivals != null && i < arrivals.size(); i++) {
      Entry fact = arrivals.get(i);
      Entry before = fact.at(since);
      if (before == null) {
        continue;
      }
      prefixesMoved = prefixesMoved != null ? prefixesMoved : havePrefixesMoved(since, now);
      boolean moved = false;
      for (int part = 0; part < level.hashed(); part++) {
        moved |= differ(fact, before, level.variable().terms().get(part).own());
      }
      if (prefixesMoved ? isFirstRowApart(before, moved, since, now) : moved) {
        fact.setEndsAllRows();
      }
    }
  }

  private static boolean differ(Entry one, Entry other, int column) {
    return one.bits(column) != other.bits(column)
        || !Objects.equals(one.object(column), other.object(column));
  }

  private boolean havePrefixesMoved(long since, long now) {
    for (int part = 0; part < level.hashed() && !level.followsExists(); part++) {
      Term term = level.variable().terms().get(part);
      Table table = level.path[term.position()].table();
      for (Entry old : table.changed() > since ? table.departures(since, now) : List.<Entry>of()) {
        if (differ(old, old.last(), term.other())) {
          return true;
        }
      }
    }
    return false;
  }

  /** The rows of updated prefixes have gone behind the others, in the order of those updates. */
  private boolean isFirstRowApart(Entry before, boolean moved, long since, long now) {
    search =
        search != null
            ? search
            : MatchIterator.of(graph, new RulePlan(level.step, level.base)).ignoringUpdates();
    reach = reach != null ? reach : new Reach(level, level.position);
    Domain seed = new Domain();
    seed.add(before);
    search.start(since, since, MatchIterator.EVERY_MATCH, reach.of(seed, since));
    PhreakOrderKey order = new PhreakOrderKey(history);
    int prefix = level.position - 1;
    long[] first = null;
    boolean apart = moved;
    while (search.advance()) {
      if (!history.of(search.entries()).lasted(prefix, since, now)
          || !stored.test(search.entries())) {
        continue;
      } else if (history.lastChange(prefix, now) <= since) {
        return moved;
      }
      long[] place = order.ofChange(prefix, level.taker, now);
      if (first == null || Arrays.compare(place, first) < 0) {
        first = place;
        apart = !history.keysHold(level.position, now, level.hashed());
      }
    }
    return apart;
  }
}
