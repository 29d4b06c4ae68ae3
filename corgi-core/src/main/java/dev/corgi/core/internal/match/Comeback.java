package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.relation.World;

/**
 * Decides when a graph that keeps changing should try stored rows again, and how many. It counts
 * evaluations and not work, which depends on tuning, because the outcome shows in the order.
 */
final class Comeback {
  /** A load in a few batches is not yet a life of changes. */
  private static final int PATIENCE = 4;

  /** A match that is followed on demand takes the memory of this many rows. */
  static final int ROWS_PER_MATCH = 3;

  /** A total is made anew at each change, in the time of this many rows for each fact. */
  private static final int ROWS_PER_TALLIED_FACT = 4;

  /**
   * A group may be quick to search, so its rows are earned slowly, and only while keys pair few.
   */
  private static final int GROUPED_FACTS_PER_ROW = 8;

  private static final int MOST_ROWS_PER_GROUPED_FACT = 256;

  private int evaluations;
  private long tried;

  void countEvaluation() {
    evaluations++;
  }

  /**
   * Returns how many rows are worth storing now, or 0. Each try has twice the rows of the last, so
   * all that fail take no longer than the evaluations that have earned them.
   *
   * @param followed how many delivered matches are kept
   */
  long rows(World world, long followed) {
    Policy policy = world.environment().policy();
    if (evaluations < PATIENCE || policy.isSearchOnly()) {
      return 0;
    }
    long facts = 0;
    for (int i = 0; i < world.variables().size(); i++) {
      facts += world.variables().get(i).table().size();
    }
    long affordable = world.environment().unclaimed() / Node.BYTES_PER_ROW;
    long rows =
        Math.max(ROWS_PER_MATCH * followed, Math.min(affordable, earned(world.graph(), facts)));
    return rows > Math.max(2 * tried, policy.rowLimit(facts, false)) ? rows : 0;
  }

  void hasTried(long rows) {
    tried = rows;
  }

  private long earned(Graph graph, long facts) {
    long rows = 0;
    for (Step step : graph.allSteps()) {
      if (step.kind() instanceof Step.Aggregate aggregate && aggregate.measures().isEmpty()) {
        // Each change folds every member again.
        return Long.MAX_VALUE;
      } else if (step.kind() instanceof Step.Aggregate) {
        rows = Math.max(rows, evaluations * facts * ROWS_PER_TALLIED_FACT);
      } else if (step.kind().isCostly()) {
        long each = Math.min(evaluations / GROUPED_FACTS_PER_ROW, MOST_ROWS_PER_GROUPED_FACT);
        rows = Math.max(rows, facts * each);
      }
    }
    return rows;
  }
}
