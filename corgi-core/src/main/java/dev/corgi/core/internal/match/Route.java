package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A way to a variable's candidates through variables that are not yet bound. In {@code A() B() C(x
 * == A.x, y == B.y)}, an A finds its Bs through C.
 */
final class Route {
  static final Route NONE = new Route(new int[0], new Link[0]);

  private final int[] stops;
  private final Link[] hops;
  private final Frame found = new Frame();

  private Route(int[] stops, Link[] hops) {
    this.stops = stops;
    this.hops = hops;
  }

  /** Finds the shortest route over equalities, or failing that over ranges too. */
  static Route plan(Stage[] stages, int base, int target, Entry[] fixed) {
    Route route = plan(stages, base, target, fixed, Link::hasEquality);
    if (route != NONE) {
      return route;
    }
    Predicate<Link> selective = link -> link.hasEquality() || link.hasRange();
    return anchor(stages, base, target, target, fixed, selective) >= 0
        ? NONE
        : plan(stages, base, target, fixed, selective);
  }

  private static Route plan(
      Stage[] stages, int base, int target, Entry[] fixed, Predicate<Link> usable) {
    int[] toward = new int[stages.length];
    Arrays.fill(toward, -1);
    Deque<Integer> queue = new ArrayDeque<>(List.of(target));
    while (!queue.isEmpty()) {
      int at = queue.remove();
      int anchor = at == target ? -1 : anchor(stages, base, target, at, fixed, usable);
      if (anchor >= 0) {
        toward[anchor] = at;
        int[] stops = IntStream.iterate(anchor, stop -> stop >= 0, stop -> toward[stop]).toArray();
        Link[] hops = new Link[stops.length - 1];
        Arrays.setAll(hops, i -> link(stages, stops[i], stops[i + 1]));
        return new Route(stops, hops);
      }
      for (int next = target + 1; next < stages.length; next++) {
        if (toward[next] < 0 && fixed[next] == null && stages[next] instanceof JoinStage) {
          Link link = link(stages, next, at);
          if (link != null && usable.test(link)) {
            toward[next] = at;
            queue.add(next);
          }
        }
      }
    }
    return NONE;
  }

  /** Finds a bound position with a usable link to a position, preferring the seed. */
  private static int anchor(
      Stage[] stages, int base, int target, int at, Entry[] fixed, Predicate<Link> usable) {
    for (int bound = stages.length - 1; bound >= base; bound--) {
      Link link = bound < target || fixed[bound] != null ? link(stages, bound, at) : null;
      if (link != null && usable.test(link)) {
        return bound;
      }
    }
    return -1;
  }

  private static @Nullable Link link(Stage[] stages, int from, int to) {
    if (from == to) {
      return null;
    }
    return from < to ? stages[to].linkFrom(from) : stages[from].linkTo(to);
  }

  /** Replaces candidates by those at the end of the route, unless finding them costs more. */
  void narrow(MatchIterator iterator, Memory memory, Slice candidates, long after, long upTo) {
    if (this == NONE) {
      return;
    }
    Entry[] row = new Entry[iterator.row.length];
    Entry seed = iterator.fixed[stops[0]];
    List<Entry> current = List.of(seed != null ? seed : iterator.row[stops[0]]);
    int allowance = candidates.size() / 2;
    for (int hop = 0; hop < hops.length; hop++) {
      List<Entry> next = new ArrayList<>();
      for (Entry entry : current) {
        row[stops[hop]] = entry;
        hops[hop].candidates(row, found, memory, -1, iterator.until);
        allowance -= found.size();
        if (allowance < 0) {
          return;
        }
        hops[hop].collect(found, iterator.until, next);
      }
      current =
          current.size() == 1 ? next : next.stream().distinct().sorted(Entry.ARRIVAL).toList();
    }
    candidates.set(current);
    candidates.keepBornIn(after, upTo);
  }
}
