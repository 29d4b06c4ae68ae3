package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.World;
import dev.corgi.core.internal.tally.Semiring;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sums up the present matches of a search. It binds the first positions until what is left is a
 * {@link Forest}, and visits that only if it has few matches.
 */
public final class Totals {
  /** Gives a fact's weight in one lane. */
  interface Weights {
    long of(int lane, int position, Entry entry);
  }

  private static final long UNLIMITED = Long.MAX_VALUE;

  private final Search search;
  private final Frame frame;
  private final Environment environment;
  private final Semiring[] lanes;
  private final Weights weights;
  private @Nullable Forest forest;
  private int forestFrom;
  private long forestTime = -1;
  private List<Domain> planted = List.of();

  /** The work at which visiting is given up. */
  private long limit = UNLIMITED;

  /** Creates the totals of some lanes, of which the first must be a count. */
  Totals(Search search, Semiring[] lanes, Weights weights) {
    this.search = search;
    this.lanes = lanes;
    this.weights = weights;
    frame = search.frame;
    environment = frame.world.environment();
  }

  /**
   * Counts the present matches of a world's graph.
   *
   * @throws ArithmeticException if a long cannot hold their number
   */
  public static long count(World world) {
    Search search = Search.of(world, world.graph());
    search.start(world.now(), Search.EVERY_MATCH);
    long count =
        new Totals(search, new Semiring[] {Semiring.COUNT}, (lane, position, entry) -> 1).get()[0];
    if (count == Long.MAX_VALUE) {
      throw new ArithmeticException("There are more matches than a long can count.");
    }
    return count;
  }

  /** Returns the total in each lane, for the prefix that the search has entered. */
  long[] get() {
    for (JoinStage join : search.joins) {
      if (join.variable.table().size() == 0) {
        return totalsOf(false);
      }
    }
    // Pruning replaces a domain.
    List<Domain> domains = search.joins.stream().map(join -> join.domain).toList();
    if (forestTime != frame.time || !domains.equals(planted)) {
      planted = domains;
      plant();
    }
    limit = UNLIMITED;
    return from(search.stages.get(0).position);
  }

  private void plant() {
    forest = null;
    for (int i = 0; i < search.joins.size() && forest == null; i++) {
      forestFrom = search.joins.get(i).position;
      Forest rest = new Forest(search, forestFrom, false, List.of(), entry -> true);
      forest = rest.isWhole() ? rest : null;
    }
    forestTime = frame.time;
  }

  private long[] from(int position) {
    Forest rest = forest;
    if (rest == null || position != forestFrom) {
      return visit(position);
    }
    limit = environment.work() + environment.tuning().patience() * search.pruning.price(false);
    long[] visited = visit(position);
    boolean finished = environment.work() <= limit;
    limit = UNLIMITED;
    if (finished) {
      return visited;
    }
    try {
      long[][] each =
          rest.totals(
              lanes,
              (lane, join, index) -> weights.of(lane, join.position, join.domain.get(index)));
      Arrays.setAll(visited, lane -> Forest.sum(lanes[lane], each[lane]));
      return visited;
    } catch (Environment.Interruption e) {
      throw e;
    } catch (RuntimeException e) {
      // It is an error only if a search comes to that combination.
      return visit(position);
    }
  }

  /** Returns the totals of one empty match, or of none. */
  private long[] totalsOf(boolean one) {
    long[] totals = new long[lanes.length];
    for (int lane = 0; lane < lanes.length; lane++) {
      totals[lane] = one ? lanes[lane].one() : lanes[lane].zero();
    }
    return totals;
  }

  private long[] visit(int position) {
    boolean complete = position == frame.stages.length;
    long[] totals = totalsOf(complete);
    if (complete) {
      return totals;
    }
    Stage stage = frame.stages[position];
    environment.pauseIfAsked();
    stage.open();
    while (environment.work() <= limit && stage.advance()) {
      long[] rest = from(position + 1);
      for (int lane = 0; rest[0] != 0 && lane < lanes.length; lane++) {
        Semiring ring = lanes[lane];
        long own =
            stage.join() == null ? ring.one() : weights.of(lane, position, frame.then[position]);
        totals[lane] = ring.plus(totals[lane], ring.times(own, rest[lane]));
      }
    }
    return totals;
  }
}
