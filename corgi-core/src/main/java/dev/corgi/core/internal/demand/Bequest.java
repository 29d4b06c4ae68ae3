package dev.corgi.core.internal.demand;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.search.Found;
import dev.corgi.core.internal.search.Search;
import java.util.Deque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Matches that stored rows have left waiting. They stand for a batch that has yet to be searched:
 * no change looks for them, and each is checked when its turn comes.
 */
final class Bequest {
  final Batch batch;
  private final Deque<? extends Row> rows;
  private final Function<Row, @Nullable Entry> entries;
  private final Search search;

  Bequest(World world, Deque<? extends Row> rows, Function<Row, @Nullable Entry> entries) {
    this.rows = rows;
    this.entries = entries;
    batch = Batch.whole(world.now(), null);
    search = Search.of(world, world.graph());
    search.start(world.now(), Search.EVERY_MATCH);
  }

  /** Demands that a match has held at every time since it was left. */
  void setContinuous() {
    search.setContinuous();
  }

  /** Takes the next match that still holds, or returns null if there is none. */
  @Nullable Found poll() {
    Found found = null;
    while (found == null && !rows.isEmpty()) {
      found = search.resume(rows.getFirst(), entries);
      rows.removeFirst();
    }
    return found;
  }
}
