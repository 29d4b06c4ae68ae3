package dev.corgi.core;

import dev.corgi.core.internal.match.Activation;
import dev.corgi.core.internal.match.Matcher;
import java.util.Map;
import java.util.Optional;

/**
 * The matches of a query as they come into being, made by {@link WorkingMemory#watch}.
 *
 * <p>A match is delivered once, and once more after each update of one of its facts. Older matches
 * come first. A match that stops holding before it is polled is not delivered.
 */
public final class MatchFeed implements AutoCloseable {
  private final WorkingMemory memory;
  private final Map<Var<?>, Integer> positions;
  private final Matcher matcher;
  private long seenEdits = -1;
  private boolean closed;

  MatchFeed(WorkingMemory memory, Map<Var<?>, Integer> positions, Matcher matcher) {
    this.memory = memory;
    this.positions = positions;
    this.matcher = matcher;
  }

  /**
   * Returns the next match, or nothing if there is none for the facts as they are now.
   *
   * @throws IllegalStateException if the feed is closed
   */
  public Optional<Match> poll() {
    if (closed) {
      throw new IllegalStateException("This feed is closed. Call watch for a new one.");
    }
    catchUp();
    Activation found = matcher.next();
    if (found == null) {
      return Optional.empty();
    }
    Match match = new Match(positions, found.entries());
    matcher.taken(found);
    matcher.release(found);
    return Optional.of(match);
  }

  void catchUp() {
    if (seenEdits != memory.edits()) {
      matcher.evaluate(null);
      seenEdits = memory.edits();
    }
  }

  /** Frees what the feed holds. Dropping the last reference to it does the same, later. */
  @Override
  public void close() {
    closed = true;
    matcher.close();
  }
}
