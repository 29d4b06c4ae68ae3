package dev.corgi.core.internal.search;

import static dev.corgi.core.internal.tally.Semiring.BEST;
import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.PairScores;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Scores;
import dev.corgi.core.internal.tally.Semiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * One search for the best few matches, by branch and bound. The bound of a prefix is the best total
 * of the {@link Forest} that it leaves, which is exact where that is whole: the search then goes
 * straight to each match.
 */
final class BestFirst {

  private final MatchIterator search;
  private final Frame frame;
  private final Environment environment;
  private final Scores scores;
  private final boolean lastMadeFirst;
  private final @Nullable Ranked below;
  private final int count;

  /** The best so far, with the worst of them first. */
  private final PriorityQueue<Ranked> best = new PriorityQueue<>();

  /** By position, the place of its value among those of the prefix. */
  private final long[] path;

  /** By position, how often it has been bound. */
  private final long[] moves;

  private final @Nullable Bounds[] bounds;
  private long @Nullable [] bestOfPairs;

  /** The work up to which it does without bounds, or -1 once it has them. */
  private long patience;

  private record Candidate(Entry entry, long bound, long place) {}

  private static final class Bounds {
    final Forest forest;
    long[] values = {};
    long moves = -1;

    Bounds(Forest forest) {
      this.forest = forest;
    }
  }

  /**
   * Prepares to go through a search that has been started.
   *
   * @param below what every match must rank below, or null
   */
  BestFirst(MatchIterator search, boolean lastMadeFirst, @Nullable Ranked below, int count) {
    this.search = search;
    this.lastMadeFirst = lastMadeFirst;
    this.below = below;
    this.count = count;
    frame = search.frame;
    environment = frame.graph.environment();
    scores = requireNonNull(frame.graph.scores());
    path = new long[frame.stages.length];
    moves = new long[frame.stages.length];
    bounds = new Bounds[frame.stages.length];
  }

  /** Returns the matches, best first. */
  List<Ranked> find() {

    patience = environment.work() + environment.tuning().patience() * search.pruning.price(false);
    extend(0, 0);
    if (isOutOfPatience()) {
      best.clear();
      patience = -1;
      extend(0, 0);
    }
    return best.stream().sorted(Comparator.reverseOrder()).toList();
  }

  private boolean isOutOfPatience() {
    return patience >= 0 && environment.work() > patience;
  }

  private void extend(int position, long score) {
    if (position == frame.stages.length) {
      offer(score);
      return;
    }
    environment.pauseIfAsked();
    Stage stage = frame.stages[position];
    JoinStage join = stage.join();
    stage.open();
    if (join == null) {
      for (long place = 0; stage.advance(); place++) {
        path[position] = -place;
        moves[position]++;
        extend(position + 1, score);
      }
      return;
    }
    for (Candidate candidate : candidates(join, score)) {
      join.bind(candidate.entry);
      path[position] = candidate.place;
      if (isOutOfPatience() || !mayBeat(candidate.bound, position)) {
        break;
      }
      moves[position]++;
      extend(position + 1, BEST.times(score, weight(position, candidate.entry, position)));
    }
  }

  private List<Candidate> candidates(JoinStage join, long score) {
    int position = join.position;
    boolean last = join == search.joins.get(search.joins.size() - 1);
    long[] rest = last || patience >= 0 ? null : boundsAt(position);
    long sign = (join.order == Scan.Order.FORWARD) == lastMadeFirst ? 1 : -1;
    List<Candidate> candidates = new ArrayList<>();
    while (!isOutOfPatience() && join.advance()) {
      Entry entry = frame.then[position];
      long bound =
          last
              ? weight(position, entry, position)
              : rest == null ? Semiring.UNKNOWN : rest[join.domain.numberedBelow(entry.number())];
      path[position] = sign * entry.number();
      if (mayBeat(BEST.times(score, bound), position)) {
        candidates.add(new Candidate(entry, BEST.times(score, bound), sign * entry.number()));
      }
    }
    candidates.sort(
        (one, other) ->
            one.bound != other.bound
                ? Long.compare(other.bound, one.bound)
                : Long.compare(other.place, one.place));
    return candidates;
  }

  /** Returns what a fact adds, at most, when the positions below some one are bound. */
  private long weight(int position, Entry entry, int bound) {
    PairScores pairs = scores.pairs();
    long own = scores.of(position, entry);
    return pairs != null && position == pairs.pair().second() && pairs.pair().first() < bound
        ? BEST.times(own, pairs.of(frame.then[pairs.pair().first()], entry))
        : own;
  }

  private long[] boundsAt(int position) {
    Bounds known = bounds[position];
    if (known == null) {
      known = new Bounds(new Forest(search, position, true, BestFirst::isSteady));
      bounds[position] = known;
    }
    PairScores pairs = scores.pairs();
    int first = pairs == null || pairs.pair().second() < position ? -1 : pairs.pair().first();
    int read = Math.max(known.forest.lastRead(), first < position ? first : -1);
    long state = read < 0 ? 0 : moves[read];
    if (known.moves != state) {
      known.values =
          known.forest.totals(
              BEST,
              (join, index) ->
                  BEST.times(
                      weight(join.position, join.domain.get(index), position),
                      join.position == first ? bestOfPairs(join)[index] : 0));
      known.moves = state;
    }
    return known.values;
  }

  private long[] bestOfPairs(JoinStage first) {
    if (bestOfPairs == null) {
      PairScores pairs = requireNonNull(scores.pairs());
      JoinStage second = requireNonNull(frame.stages[pairs.pair().second()].join());
      Domain partners = second.domain.filter(second::isCurrent);
      long[] each = new long[first.domain.size()];
      Arrays.fill(each, BEST.zero());
      for (int i = 0; i < each.length; i++) {
        environment.pauseIfAsked();
        Entry entry = first.domain.get(i);
        for (int j = first.isCurrent(entry) ? partners.size() - 1 : -1; j >= 0; j--) {
          each[i] = Math.max(each[i], pairs.of(entry, partners.get(j)));
        }
      }
      bestOfPairs = each;
    }
    return bestOfPairs;
  }

  private boolean mayBeat(long bound, int position) {
    if (best.size() < count) {
      return bound != BEST.zero();
    }
    Ranked worst = best.element();
    return bound != worst.score()
        ? bound > worst.score()
        : Arrays.compare(path, 0, position + 1, worst.path(), 0, position + 1) >= 0;
  }

  private void offer(long score) {
    Ranked match = new Ranked(score, path.clone(), frame.then.clone(), search.row());
    if (below == null || match.compareTo(below) < 0) {
      best.add(match);
      if (best.size() > count) {
        best.remove();
      }
    }
  }

  private static boolean isSteady(Entry entry) {
    Entry latest = entry.latest();
    return latest == null || latest.hasKeysOf(entry);
  }
}
