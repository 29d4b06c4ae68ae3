package dev.corgi.core.internal.feed;

import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.MatchIterator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The batches of one query that have yet to be searched. A match that is renewed while it waits is
 * delivered once, in its old place.
 */
public final class PendingDeltas {
  private final RelationGraph graph;
  private final MatchIterator search;
  private final MatchIterator checker;
  private final Deque<Batch> batches = new ArrayDeque<>();
  private final RefractionSet spent = new RefractionSet();
  private final boolean joinsOnly;

  /** Whether every match is kept, because the search of a change may also find old ones. */
  private final boolean remembers;

  /** The part of the oldest batch that is being searched, or -1. */
  private int part = -1;

  /** The time up to which the kept matches have been followed. */
  private long followed;

  /** The positions that a time has changed, in the order of their matches. */
  private record Batch(long time, int[] parts) {}

  /** Begins with every present match. */
  public PendingDeltas(RelationGraph graph) {
    this.graph = graph;
    search = MatchIterator.of(graph, graph.plan());
    checker = MatchIterator.of(graph, graph.plan());
    remembers = !graph.plan().steps().stream().allMatch(step -> step.kind().isExact());
    joinsOnly = graph.variables().stream().allMatch(variable -> variable.table().isJoined());
    followed = graph.now();
    batches.add(new Batch(graph.now(), new int[] {MatchIterator.EVERY_MATCH}));
  }

  /** Takes note of the changes of the present time. */
  public void add() {
    checker.startAtPresent();
    int last = graph.plan().last().position();
    int[] parts =
        IntStream.rangeClosed(0, last).map(i -> last - i).filter(checker::isChanged).toArray();
    if (parts.length > 0) {
      batches.add(new Batch(graph.now(), parts));
    }
  }

  /** Returns the next match, or null. After an exception it goes on from there. */
  public @Nullable Found next() {
    if (remembers && followed < graph.now()) {
      checker.startAtPresent();
      spent.revise(this::follow);
      followed = graph.now();
    }
    for (Batch batch = batches.peek(); batch != null; batch = batches.peek()) {
      while (part >= 0 && search.advance()) {
        if (isDue(search.row(), batch.time)) {
          return search.row();
        }
      }
      if (part + 1 < batch.parts.length) {
        search.start(batch.time, batch.parts[++part]);
      } else {
        batches.remove();
        part = -1;
        tidy();
      }
    }
    tidy();
    return null;
  }

  /** A match is forgotten once it has ended or been renewed, so that the next search gives it. */
  private RefractionSet.@Nullable Delivery follow(RefractionSet.Delivery delivery) {
    Found now = checker.follow(delivery.match(), followed);
    return now == null || now.differsFrom(delivery.match()) ? null : delivery;
  }

  private boolean isDue(Found match, long batch) {
    RefractionSet.Delivery known = spent.find(match);
    if (known != null && (remembers || batch <= known.time())) {
      return false;
    } else if (remembers || (batch < graph.now() && (!joinsOnly || match.newest() > batch))) {
      spent.put(match, graph.now());
    }
    return true;
  }

  private void tidy() {
    long oldest = batches.isEmpty() ? graph.now() + 1 : batches.getFirst().time;
    if (!remembers && (batches.isEmpty() || spent.hasDoubled())) {
      spent.revise(delivery -> delivery.time() >= oldest ? delivery : null);
    }
    graph.trim(oldest - 1);
  }
}
