package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.tally.Semiring;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts the matches of a search. It binds the first positions until what is left is a {@link
 * Forest}, and visits that only if it has few matches.
 */
public final class Totals {
  private static final long UNLIMITED = Long.MAX_VALUE;

  private final MatchIterator search;
  private final Frame frame;
  private final Environment environment;
  private @Nullable Forest forest;
  private int forestFrom;
  private long forestTime = -1;
  private List<Domain> planted = List.of();

  /** The work at which visiting is given up. */
  private long limit = UNLIMITED;

  public Totals(MatchIterator search) {
    this.search = search;
    frame = search.frame;
    environment = frame.graph.environment();
  }

  /** Counts the present matches of a relation graph's plan. */
  public static long count(RelationGraph graph) {
    MatchIterator search = MatchIterator.of(graph, graph.plan());
    search.start(graph.now(), MatchIterator.EVERY_MATCH);
    return new Totals(search).count();
  }

  /**
   * Counts the matches that the search has been started on.
   *
   * @throws ArithmeticException if a long cannot hold their number
   */
  public long count() {
    for (JoinStage join : search.joins) {
      if (join.variable.table().size() == 0) {
        return 0;
      }
    }
    // Pruning replaces a domain.
    List<Domain> domains = search.joins.stream().map(join -> join.domain).toList();
    if (forestTime != frame.time || !domains.equals(planted)) {
      planted = domains;
      plant();
    }
    limit = UNLIMITED;
    long count = from(search.stages.get(0).position);
    if (count == Long.MAX_VALUE) {
      throw new ArithmeticException("There are more matches than a long can count.");
    }
    return count;
  }

  private void plant() {
    forest = null;
    for (int i = 0; i < search.joins.size() && forest == null; i++) {
      forestFrom = search.joins.get(i).position;
      Forest rest = new Forest(search, forestFrom, false, entry -> true);
      forest = rest.isWhole() ? rest : null;
    }
    forestTime = frame.time;
  }

  private long from(int position) {
    Forest rest = forest;
    if (rest == null || position != forestFrom) {
      return visit(position);
    }
    limit = environment.work() + environment.tuning().patience() * search.pruning.price(false);
    long visited = visit(position);
    boolean finished = environment.work() <= limit;
    limit = UNLIMITED;
    if (finished) {
      return visited;
    }
    try {
      return Forest.sum(Semiring.COUNT, rest.totals(Semiring.COUNT, (join, index) -> 1));
    } catch (Environment.Interruption e) {
      throw e;
    } catch (RuntimeException e) {
      // It is an error only if a search comes to that combination.
      return visit(position);
    }
  }

  private long visit(int position) {
    if (position == frame.stages.length) {
      return 1;
    }
    long count = 0;
    Stage stage = frame.stages[position];
    environment.pauseIfAsked();
    stage.open();
    while (environment.work() <= limit && stage.advance()) {
      count = Semiring.COUNT.plus(count, from(position + 1));
    }
    return count;
  }
}
