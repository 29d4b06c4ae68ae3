package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.search.MatchIterator;
import dev.corgi.core.internal.search.Ranked;
import dev.corgi.core.internal.search.Ranker;
import dev.corgi.core.internal.search.Streams;
import dev.corgi.core.internal.search.Totals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The facts of a working memory as one query sees them, with its indexes. */
final class View {
  final RelationGraph world;
  final Map<Var<?>, Integer> positions;
  private final List<FilteredFacts.Inbox> inboxes = new ArrayList<>();
  private final Runnable drain;
  private final Query query;

  /** That of the call in progress. Streams with different ones take turns on one view. */
  private Deadline deadline = Deadline.NONE;

  View(Query query, @Nullable Ranking ranking, Collection<WorkingMemory.Fact> facts) {
    this.query = query;
    QueryCompiler.Compiled compiled = query.compiled();
    positions = compiled.positions();
    world =
        new RelationGraph(
            compiled.graph(), new Environment(this, Policy.ANNOUNCED, () -> deadline.hasCome()));
    if (ranking != null) {
      world.rankBy(ranking.toScore(positions));
    }
    drain = world.connect();
    facts.forEach(this::changed);
  }

  /** Returns how many variables bind facts, those of groups included. */
  int width() {
    return inboxes.size();
  }

  /** Does some work on this view, which ends in an exception if a deadline comes first. */
  <T> @Nullable T before(Deadline own, Supplier<@Nullable T> work) {
    own.check(query);
    Deadline outer = deadline;
    deadline = own;
    try {
      return work.get();
    } catch (Environment.Interruption e) {
      throw own.failureOf(query);
    } finally {
      deadline = outer;
    }
  }

  void subscribe(FilteredFacts.Inbox inbox) {
    inboxes.add(inbox);
  }

  void changed(WorkingMemory.Fact fact) {
    inboxes.forEach(inbox -> inbox.changed(fact));
  }

  /** Reads the facts that have changed, and tells whether any of them concerns the query. */
  boolean catchUp() {
    drain.run();
    return world.commit();
  }

  /** Returns the present matches, without those that have stopped holding when they are reached. */
  Stream<Match> stream(Deadline own) {
    MatchIterator search = MatchIterator.of(world, world.plan());
    before(
        own,
        () -> {
          bringUpToDate();
          search.start(world.now(), MatchIterator.EVERY_MATCH);
          return search;
        });
    return Streams.lazy(() -> before(own, () -> next(search)));
  }

  private @Nullable Match next(MatchIterator search) {
    bringUpToDate();
    return search.advance() ? new Match(positions, search.row()) : null;
  }

  /** The same, best first. The view must have been made with the ranking, for this stream alone. */
  Stream<Match> stream(Ranking ranking, Deadline own) {
    Ranker cursor =
        requireNonNull(
            before(
                own,
                () -> {
                  catchUp();
                  return new Ranker(world, false);
                }));
    return Streams.lazy(() -> before(own, () -> next(cursor, ranking)));
  }

  private @Nullable Match next(Ranker cursor, Ranking ranking) {
    catchUp();
    Ranked best = cursor.peek();
    if (best == null) {
      return null;
    }
    Match match = new Match(positions, best.match());
    if (!best.isKnown()) {
      // A term has thrown, and does so again here.
      ranking.scoreOf(match);
    }
    cursor.skip();
    return match;
  }

  long count(Deadline own) {
    return requireNonNull(
        before(
            own,
            () -> {
              bringUpToDate();
              return Totals.count(world);
            }));
  }

  private void bringUpToDate() {
    if (catchUp()) {
      world.trim(world.now());
    }
  }
}
