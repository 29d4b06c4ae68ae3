package dev.corgi.core;

import dev.corgi.core.internal.feed.PendingDeltas;
import dev.corgi.core.internal.search.Found;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a query as they come into being, made by {@link WorkingMemory#watch}.
 *
 * <p>A match is delivered once, and once more after each update of one of its facts. Older matches
 * come first. A match that stops holding before it is polled is not delivered.
 */
public final class MatchFeed implements AutoCloseable {
  private final WorkingMemory memory;
  private @Nullable View view;
  private @Nullable PendingDeltas deltas;

  MatchFeed(WorkingMemory memory, View view) {
    this.memory = memory;
    this.view = view;
  }

  /**
   * Returns the next match, or nothing if there is none for the facts as they are now.
   *
   * @throws IllegalStateException if the feed is closed
   */
  public Optional<Match> poll() {
    if (view == null) {
      throw new IllegalStateException("This feed is closed. Call watch for a new one.");
    }
    View open = view;
    return Optional.ofNullable(open.before(Deadline.NONE, () -> next(open)));
  }

  private @Nullable Match next(View open) {
    boolean changed = open.catchUp();
    if (deltas == null) {
      deltas = new PendingDeltas(open.world);
    } else if (changed) {
      deltas.add();
    }
    Found found = deltas.next();
    return found == null ? null : new Match(open.positions, found);
  }

  /** Frees what the feed holds. Dropping the last reference to it does the same, later. */
  @Override
  public void close() {
    if (view != null) {
      memory.stopServing(view);
    }
    view = null;
    deltas = null;
  }
}
