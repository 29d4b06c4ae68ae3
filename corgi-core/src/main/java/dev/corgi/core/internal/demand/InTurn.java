package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Search;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Searches the oldest batch first, in the order of stored rows. */
final class InTurn implements Schedule {
  /** Whoever knows what has been delivered. */
  interface Courier {
    /** Returns the match to deliver, or null to skip it. */
    @Nullable Held deliver(Found found, Batch batch);

    /** Tells whether the search is to stop for now, though nothing has been delivered. */
    boolean isSated();

    void beginPart();

    void endBatch();
  }

  private final World world;
  private final Search search;
  private final Courier courier;
  private final Deque<Batch> batches = new ArrayDeque<>();

  /** The part of the oldest batch that is being searched, or -1. */
  private int part = -1;

  private boolean unopposed;

  InTurn(World world, Search search, Courier courier) {
    this.world = world;
    this.search = search;
    this.courier = courier;
  }

  @Override
  public void add(Batch batch) {
    batches.add(batch);
  }

  @Override
  public @Nullable Held next() {
    for (Batch batch = batches.peek(); batch != null; batch = batches.peek()) {
      while (part >= 0 && search.advance()) {
        Held match = courier.deliver(search.row(), batch);
        if (match != null || courier.isSated()) {
          return match;
        }
      }
      if (part + 1 < batch.parts().length) {
        courier.beginPart();
        search.start(batch.time(), batch.parts()[part + 1]);
        part++;
        unopposed = batch.veto() == null;
      } else {
        batches.remove();
        part = -1;
        courier.endBatch();
      }
    }
    return null;
  }

  @Override
  public @Nullable Found nextAtOnce(Found done) {
    return part >= 0 && unopposed ? search.advanceAtOnce(done) : null;
  }

  @Override
  public boolean isEmpty() {
    return batches.isEmpty();
  }

  @Override
  public long oldest() {
    return batches.isEmpty() ? world.now() + 1 : batches.getFirst().time();
  }

  @Override
  public void clear() {
    batches.clear();
    part = -1;
  }
}
