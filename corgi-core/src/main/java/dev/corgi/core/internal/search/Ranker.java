package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Finds the matches of one time, best first, in a relation graph that has scores. It leaves out
 * those that have not held ever since, and keeps only the next few.
 */
public final class Ranker {
  /** Each search asks for this many times the matches that were taken from the one before. */
  private static final int GROWTH = 4;

  /** About 10 MB of matches. */
  private static final int MOST_AHEAD = 1 << 16;

  private final RelationGraph graph;
  private final RulePlan plan;
  private final MatchIterator search;
  private final boolean lastMadeFirst;
  private final long time;
  private final Deque<Ranked> ahead = new ArrayDeque<>(0);
  private @Nullable MatchIterator checker;
  private @Nullable Ranked passed;
  private long foundAt;
  private int taken;
  private boolean exhausted;

  /**
   * Ranks the present matches.
   *
   * @param lastMadeFirst whether ties come in the opposite of the order of stored rows
   */
  public Ranker(RelationGraph graph, boolean lastMadeFirst) {
    this.graph = graph;
    this.lastMadeFirst = lastMadeFirst;
    plan = graph.plan();
    time = graph.now();
    search = MatchIterator.of(graph, plan).continuous();
  }

  /** Returns the best match that is left, or null. */
  public @Nullable Ranked peek() {
    if (foundAt != graph.now() && !search.isKeyed() && !ahead.isEmpty()) {
      ahead.clear();
      exhausted = false;
    }
    while (!ahead.isEmpty() || !exhausted) {
      if (ahead.isEmpty()) {
        refill();
      } else if (foundAt == graph.now() || hasLasted(ahead.getFirst().entries())) {
        return ahead.getFirst();
      } else {
        passed = ahead.removeFirst();
      }
    }
    return null;
  }

  /** Takes the match that {@link #peek} has returned. */
  public void skip() {
    passed = ahead.removeFirst();
    taken++;
  }

  private void refill() {
    int count = Math.min(MOST_AHEAD, GROWTH * (taken + 1));
    search.start(time, MatchIterator.EVERY_MATCH);
    ahead.addAll(new BestFirst(search, lastMadeFirst, passed, count).find());
    exhausted = ahead.size() < count;
    foundAt = graph.now();
    taken = 0;
  }

  private boolean hasLasted(Entry[] entries) {
    MatchIterator now = checker != null ? checker : MatchIterator.of(graph, plan).continuous();
    checker = now;
    now.start(time, MatchIterator.EVERY_MATCH);
    for (Stage stage : now.stages) {
      now.frame.then[stage.position] = entries[stage.position];
      if (!stage.stillHolds(time)) {
        return false;
      }
    }
    return true;
  }
}
