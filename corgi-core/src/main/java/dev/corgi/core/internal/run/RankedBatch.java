package dev.corgi.core.internal.run;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.network.ConflictSet;
import dev.corgi.core.internal.network.LazyMatches;
import dev.corgi.core.internal.relation.Scores;
import dev.corgi.core.internal.search.Ranked;
import dev.corgi.core.internal.search.Ranker;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A first batch under a dynamic salience. Every score is read at the evaluation, as Phreak does,
 * but by fact or by pair, and only the best match is made. It lasts until the first change.
 */
final class RankedBatch implements LazyMatches, DeferredRows {
  private final JoinRun run;
  private final RunOutput output;
  private final ConflictSet matches;
  private final Ranker ranker;
  private long score;

  RankedBatch(JoinRun run, RunOutput output) {
    this.run = run;
    this.output = output;
    matches = requireNonNull(output.matches);
    // Drools breaks a tie for the match that was made last.
    ranker = new Ranker(output.graph, true);
  }

  /** Hands itself to the conflict set. */
  void open() {
    output.deferred = this;
    matches.takeLazily(this);
  }

  @Override
  public @Nullable StagedTuple next() {
    Ranked best = run.storeIfSearchIsWasted() ? null : ranker.peek();
    if (best == null) {
      // Those that have fired keep their numbers in the order of Phreak only through a replay.
      matches.takeRest(List.of());
      return null;
    }
    ranker.skip();
    score = best.score();
    BetaTuple match = output.tupleOf(best.entries());
    matches.keep(match);
    return match;
  }

  @Override
  public boolean isRanked() {
    return true;
  }

  @Override
  public long score() {
    return score;
  }

  @Override
  public void replaceBy(List<StagedTuple> rows, Predicate<StagedTuple> delivered) {
    Scores scores = requireNonNull(output.graph.scores());
    matches.takeRest(List.of());
    for (StagedTuple row : rows) {
      if (!delivered.test(row)) {
        matches.keep(row);
      }
      matches.agenda().restore(row, scores.of(output.last.factsOf(row)));
    }
  }
}
