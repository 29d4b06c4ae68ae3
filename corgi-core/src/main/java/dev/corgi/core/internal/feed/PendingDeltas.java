package dev.corgi.core.internal.feed;

import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Search;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The batches of one query that have yet to be searched. A match that is renewed while it waits is
 * delivered once, in its old place.
 */
public final class PendingDeltas {
  private final World world;
  private final Search search;
  private final Search checker;
  private final Deque<Batch> batches = new ArrayDeque<>();
  private final Spent spent = new Spent();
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
  public PendingDeltas(World world) {
    this.world = world;
    search = Search.of(world, world.graph());
    checker = Search.of(world, world.graph());
    remembers = !world.graph().steps().stream().allMatch(step -> step.kind().isExact());
    joinsOnly = world.variables().stream().allMatch(variable -> variable.table().isJoined());
    followed = world.now();
    batches.add(new Batch(world.now(), new int[] {Search.EVERY_MATCH}));
  }

  /** Takes note of the changes of the present time. */
  public void add() {
    checker.startAtPresent();
    int last = world.graph().last().position();
    int[] parts =
        IntStream.rangeClosed(0, last).map(i -> last - i).filter(checker::isChanged).toArray();
    if (parts.length > 0) {
      batches.add(new Batch(world.now(), parts));
    }
  }

  /** Returns the next match, or null. After an exception it goes on from there. */
  public @Nullable Found next() {
    if (remembers && followed < world.now()) {
      checker.startAtPresent();
      spent.revise(this::follow);
      followed = world.now();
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
  private Spent.@Nullable Delivery follow(Spent.Delivery delivery) {
    Found now = checker.follow(delivery.match(), followed);
    return now == null || now.differsFrom(delivery.match()) ? null : delivery;
  }

  private boolean isDue(Found match, long batch) {
    Spent.Delivery known = spent.find(match);
    if (known != null && (remembers || batch <= known.time())) {
      return false;
    } else if (remembers || (batch < world.now() && (!joinsOnly || match.newest() > batch))) {
      spent.put(match, world.now());
    }
    return true;
  }

  private void tidy() {
    long oldest = batches.isEmpty() ? world.now() + 1 : batches.getFirst().time;
    if (!remembers && (batches.isEmpty() || spent.hasDoubled())) {
      spent.revise(delivery -> delivery.time() >= oldest ? delivery : null);
    }
    world.trim(oldest - 1);
  }
}
