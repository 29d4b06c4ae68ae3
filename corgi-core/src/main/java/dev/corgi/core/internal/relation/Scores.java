package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.Score;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The parts of a {@link Score}, as they were when each version of a fact was born. */
public final class Scores {
  /** Stands for a part that could not be read. */
  public static final long UNKNOWN = Long.MAX_VALUE;

  private final int[][] columns;
  private final @Nullable PairScores pairs;

  Scores(RelationGraph graph, Score score) {
    columns = new int[graph.plan().last().position() + 1][0];
    for (Score.Term term : score.terms()) {
      Key key = term.binder().apply(graph.environment().session());
      int[] own = Arrays.copyOf(columns[term.position()], columns[term.position()].length + 1);
      own[own.length - 1] = graph.tableAt(term.position()).column(key);
      columns[term.position()] = own;
    }
    Score.Pair pair = score.pair();
    pairs = pair == null ? null : new PairScores(pair, graph);
  }

  /** Returns what the fact at a position adds by itself. */
  public long of(int position, Entry entry) {
    long sum = 0;
    for (int column : columns[position]) {
      if (entry.object(column) != null) {
        return UNKNOWN;
      }
      sum += entry.bits(column);
    }
    return sum;
  }

  public @Nullable PairScores pairs() {
    return pairs;
  }

  /** Returns the score of some entries, given by position. */
  public long of(Entry[] match) {
    long sum =
        pairs == null ? 0 : pairs.of(match[pairs.pair().first()], match[pairs.pair().second()]);
    for (int position = 0; position < columns.length; position++) {
      sum += columns[position].length == 0 ? 0 : of(position, match[position]);
    }
    return sum;
  }
}
