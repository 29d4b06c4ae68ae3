package dev.corgi.core;

import dev.corgi.core.internal.demand.Backlog;
import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.demand.Keeper;
import dev.corgi.core.internal.store.Link;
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
  private @Nullable Backlog backlog;

  /** A feed lets go of each match as it delivers it. */
  private static final class Forgetful implements Keeper {
    @Override
    public boolean isWaiting(Link match) {
      return false;
    }

    @Override
    public void withdraw(Link match) {}

    @Override
    public void renewed(Link match) {}
  }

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
    boolean changed = view.catchUp();
    if (backlog == null) {
      backlog = new Backlog(view.world, new Forgetful());
      backlog.begin();
      backlog.addEveryMatch(null);
    } else if (changed) {
      backlog.add(null);
    }
    backlog.settle();
    Held found = backlog.next();
    if (found == null) {
      return Optional.empty();
    }
    backlog.release(found);
    return Optional.of(new Match(view.positions, found));
  }

  /** Frees what the feed holds. Dropping the last reference to it does the same, later. */
  @Override
  public void close() {
    if (view != null) {
      memory.stopServing(view);
    }
    view = null;
    backlog = null;
  }
}
