package dev.corgi.core.internal.match;

import dev.corgi.core.internal.demand.Backlog;
import dev.corgi.core.internal.demand.Held;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Veto;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.store.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The matches that stored rows leave to a search. After a whole evaluation they are all there are,
 * so only those are adopted that the agenda needs, and those that wait stay as they are. In the
 * middle of one, or if a value must be computed again, all present matches are searched for, and
 * each old one is adopted so that the search can pass over it.
 */
final class Inheritance {
  /** The time up to which the matches reflect all changes. */
  final long evaluated;

  /** Whether no change is later than that, and no match has a computed value. */
  final boolean whole;

  private final Matches matches;
  private final Deque<Link> rest;
  private final Deque<Link> waiting = new ArrayDeque<>(0);

  Inheritance(Graph graph, Matches matches, long evaluated, boolean finished) {
    this.matches = matches;
    this.evaluated = evaluated;
    whole = finished && graph.steps().stream().noneMatch(step -> step.kind().computes());
    rest = new ArrayDeque<>(matches.list());
  }

  /**
   * Hands the matches to a world that has their facts. After an exception it can be called again.
   */
  void handTo(World world, Backlog backlog, @Nullable Veto veto) {
    Function<Row, @Nullable Entry> entries =
        rest.isEmpty() && waiting.isEmpty() ? row -> null : world.entriesByValue();
    Predicate<Link> recomputed =
        row ->
            row.stamp() > evaluated && world.graph().steps().get(row.position()).kind().computes();
    // Under a veto a match must have held throughout, which only keys can tell afterwards.
    if (whole && !backlog.remembers() && (veto == null || backlog.isKeyed())) {
      while (!rest.isEmpty() && rest.getLast().memo() == null && matches.isQueued(rest.getLast())) {
        matches.drop(rest.getLast());
        waiting.addFirst(rest.removeLast());
      }
    }
    List<Held> unneeded = new ArrayList<>();
    for (Link match = rest.peek(); match != null; match = rest.peek()) {
      if (whole && !backlog.remembers() && !matches.isNeeded(match)) {
        matches.drop(rest.remove());
        continue;
      }
      Held successor = null;
      if (whole) {
        successor = backlog.adopt(match, entries);
      } else if (!any(match, Link::isDeleted)) {
        successor = backlog.adopt(match, entries, any(match, recomputed), veto);
      }
      rest.remove();
      if (successor == null) {
        matches.withdraw(match);
      } else {
        matches.replace(match, successor);
        if (!matches.isNeeded(successor)) {
          unneeded.add(successor);
        }
      }
    }
    backlog.begin();
    if (!whole) {
      backlog.addEveryMatch(veto);
    } else if (!waiting.isEmpty()) {
      backlog.bequeath(waiting, entries);
    }
    unneeded.forEach(matches::drop);
    unneeded.forEach(backlog::release);
  }

  private static boolean any(Link match, Predicate<Link> test) {
    for (Row row = match; row instanceof Link link; row = row.parent()) {
      if (test.test(link)) {
        return true;
      }
    }
    return false;
  }
}
