package dev.corgi.core.internal.relation;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Score;
import java.util.Arrays;
import java.util.function.ToIntFunction;

/**
 * The score of each pair of entries of two variables, as of one evaluation. A row that differs from
 * the one before by a constant shares its numbers, so a sum takes linear memory.
 */
public final class PairScores {
  private final Score.Pair pair;
  private final RelationGraph graph;

  /** By the slot of an earlier entry: its score with the first later one, and the differences. */
  private int[] firsts = {};

  private int[][] differences = {};
  private long bytes;

  PairScores(Score.Pair pair, RelationGraph graph) {
    this.pair = pair;
    this.graph = graph;
  }

  public Score.Pair pair() {
    return pair;
  }

  public long of(Entry earlier, Entry later) {
    // The sum wraps round where the difference has.
    int score = firsts[earlier.slot] + differences[earlier.slot][later.slot];
    return score;
  }

  /** Scores every pair. Returns false if one throws, or the budget is used up. */
  boolean fill() {
    Environment environment = graph.environment();
    ToIntFunction<Row> function = pair.binder().apply(environment.session());
    Domain earlier = graph.tableAt(pair.first()).all();
    Domain later = graph.tableAt(pair.second()).all();
    firsts = new int[earlier.size()];
    differences = new int[earlier.size()][];
    int[] last = {};
    for (int i = 0; i < firsts.length; i++) {
      Row prefix = new Row(null, pair.first(), earlier.get(i).value(), null);
      int[] line = new int[later.size()];
      Runnable score =
          () ->
              Arrays.setAll(
                  line,
                  j ->
                      function.applyAsInt(
                          new Row(prefix, pair.second(), later.get(j).value(), null)));
      try {
        environment.pauseIfAsked();
        score.run();
      } catch (RuntimeException e) {
        environment.putOff(e, score);
        return false;
      }
      int first = line.length == 0 ? 0 : line[0];
      firsts[i] = first;
      Arrays.setAll(line, j -> line[j] - first);
      long more = Arrays.equals(line, last) ? 0 : (long) Integer.BYTES * line.length;
      last = more == 0 ? last : line;
      differences[i] = last;
      bytes += more;
      if (!environment.claim(more)) {
        return false;
      }
    }
    return true;
  }

  void close() {
    graph.environment().claim(-bytes);
    bytes = 0;
  }
}
