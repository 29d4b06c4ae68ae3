package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.PairScores;
import dev.corgi.core.internal.relation.Scores;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.tally.Semiring;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the matches of a world that has {@link Scores}, best first. */
public final class Ranker {
  /** Each search asks for this many times the matches that were taken from the one before. */
  private static final int GROWTH = 4;

  /** About 20 MB of matches. */
  private static final int MOST_AHEAD = 1 << 16;

  private final World world;
  private final Search search;
  private final Search checker;
  private final boolean lastMadeFirst;

  /**
   * Creates a ranker.
   *
   * @param lastMadeFirst whether ties come in the opposite of the order of stored rows
   */
  public Ranker(World world, boolean lastMadeFirst) {
    this.world = world;
    this.lastMadeFirst = lastMadeFirst;
    search = Search.of(world, world.graph());
    checker = Search.of(world, world.graph());
    search.setContinuous();
    checker.setContinuous();
  }

  /** The matches of one part that have held ever since its time. It keeps only the next few. */
  public final class Cursor {
    private final Part part;
    private final Predicate<Ranked> wanted;
    private final Deque<Ranked> ahead = new ArrayDeque<>(0);
    private @Nullable Rank passed;
    private long foundAt;
    private int taken;
    private boolean exhausted;

    private Cursor(Part part, Predicate<Ranked> wanted) {
      this.part = part;
      this.wanted = wanted;
    }

    /** Returns the best match that is left, or null. */
    public @Nullable Ranked peek() {
      if (foundAt != world.now() && !search.isKeyed() && !ahead.isEmpty()) {
        ahead.clear();
        exhausted = false;
      }
      while (!ahead.isEmpty() || !exhausted) {
        if (ahead.isEmpty()) {
          refill();
          continue;
        }
        Ranked first = ahead.getFirst();
        // The row must show the updates since, or the next change would seem to have renewed it.
        Found now = foundAt == world.now() ? first.match() : lasted(first.entries(), part.time());
        if (now != null) {
          return new Ranked(first.rank(), now, first.entries());
        }
        passed = ahead.removeFirst().rank();
      }
      return null;
    }

    /** Takes the match that {@link #peek} has returned. */
    public void skip() {
      passed = ahead.removeFirst().rank();
      taken++;
    }

    private void refill() {
      PairScores pairs = requireNonNull(world.scores()).pairs();
      Rank above = pairs == null || pairs.isKept() ? passed : null;
      int count = Math.min(MOST_AHEAD, GROWTH * (taken + 1));
      ahead.addAll(
          new BestFirst(
                  search,
                  part,
                  lastMadeFirst,
                  match ->
                      (above == null || match.rank().compareTo(above) < 0) && wanted.test(match),
                  count)
              .find());
      exhausted = ahead.size() < count;
      foundAt = world.now();
      taken = 0;
    }
  }

  public Cursor open(Part part, Predicate<Ranked> wanted) {
    return new Cursor(part, wanted);
  }

  /**
   * Tells whether the present time's ties at a position depend on when their prefixes were made.
   * Finding that out visits every tied prefix, so it is done only for those of one or two facts.
   */
  public boolean needsTracing(int changed) {
    List<Domain> before =
        search.joins.stream()
            .filter(join -> join.position < changed)
            .map(join -> join.variable.table().all())
            .toList();
    return !before.isEmpty()
        && before.size() <= 2
        && (before.stream().anyMatch(facts -> facts.bornBy(1) < facts.size())
            || world.tableAt(changed).arrivals(world.now()).size() > 1);
  }

  /** Tells whether the changes of the present time may make a position hold that did not. */
  public boolean mayBeNovel(int position, int changed) {
    Stage stage = search.frame.stages[position];
    if (position == changed) {
      return stage.join() == null || hasArrival(position, entry -> differs(entry, stage));
    }
    return hasArrival(changed, entry -> entry.previous() != null)
        && (isUncertain(stage)
            || hasChanged(position, stage)
            || Arrays.stream(stage.step.reads())
                .anyMatch(read -> hasArrival(read, entry -> differs(entry, stage))));
  }

  /** Tells whether a stage may not know that it has held, though nothing has changed it. */
  private boolean isUncertain(Stage stage) {
    return !stage.isKeyed()
        || (stage.join() == null
            && IntStream.concat(IntStream.of(stage.position), Arrays.stream(stage.step.reads()))
                .anyMatch(read -> !world.tableAt(read).isDecisive()));
  }

  private boolean hasChanged(int position, Stage stage) {
    return stage.join() != null
        ? hasArrival(position, entry -> differs(entry, stage))
        : world.tableAt(position).changed() == world.now();
  }

  private static boolean differs(Entry entry, Stage stage) {
    JoinStage join = stage.join();
    Entry before = entry.previous();
    return before == null
        || !entry.hasKeysOf(before)
        || !stage.isKeyed()
        || (join != null && join.variable.truthTables().length > 0);
  }

  private boolean hasArrival(int position, Predicate<Entry> test) {
    if (search.frame.stages[position].join() == null) {
      return false;
    }
    Table table = world.tableAt(position);
    Domain arrivals = table.arrivals(world.now());
    return arrivals.filter(test).size() > 0;
  }

  /** Tells whether some facts were a match at a time, given their versions of then or later. */
  public boolean heldAt(Entry[] entries, long time) {
    checker.start(time, Search.EVERY_MATCH);
    return checker.stages.stream().allMatch(stage -> stage.heldAt(entries, time));
  }

  /** Returns a match of some time as it was then, or null if it has not held ever since. */
  public @Nullable Found lasted(Entry[] entries, long time) {
    checker.start(time, Search.EVERY_MATCH);
    for (Stage stage : checker.stages) {
      if (stage.join() != null) {
        checker.frame.then[stage.position] = requireNonNull(entries[stage.position].at(time));
      }
      if (!stage.stillHolds(time)) {
        return null;
      }
    }
    return checker.row();
  }

  /** Returns the rank of a match that keeps its place among ties, and is scored anew. */
  public Rank renew(Rank rank, Found match) {
    Scores scores = requireNonNull(world.scores());
    long score = 0;
    for (JoinStage join : search.joins) {
      score = Semiring.BEST.times(score, scores.of(join.position, latest(match, join.position)));
    }
    PairScores pairs = scores.pairs();
    if (pairs != null) {
      score =
          Semiring.BEST.times(
              score,
              pairs.of(latest(match, pairs.pair().first()), latest(match, pairs.pair().second())));
    }
    return new Rank(score, rank.time(), rank.part(), rank.path());
  }

  private static Entry latest(Found match, int position) {
    return requireNonNull(
        ((Entry) requireNonNull(((Found) match.at(position)).identity())).latest());
  }
}
