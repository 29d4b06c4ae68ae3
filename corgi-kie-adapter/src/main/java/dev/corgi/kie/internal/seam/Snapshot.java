package dev.corgi.kie.internal.seam;

import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.search.Survey;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rules of a KieBase, on the facts that a session has now or on none. */
public interface Snapshot {
  /** A match, read out. */
  record Found(List<Object> facts, Map<String, @Nullable Object> bindings) {}

  /**
   * One branch of a rule.
   *
   * @param names by position; empty for a position that the author did not write
   * @param score its salience, if the best match can be found by that alone
   * @param calls the queries whose patterns are part of its graph
   */
  record Path(
      RulePlan graph,
      List<String> names,
      @Nullable Survey survey,
      @Nullable Score score,
      List<String> calls) {}

  /** Returns the branches of a rule, or none if CORGI has no graph for it. */
  List<Path> paths(Placement rule);

  /** Returns the matches of a rule or query, each found when the stream asks for it. */
  Stream<Found> matches(String name, @Nullable Object[] arguments);

  /** Counts the matches of a rule or query. */
  long count(String name, @Nullable Object[] arguments);

  /** Says what can make a rule take more than quadratic memory, in a sentence for each cause. */
  List<String> hoards(Placement rule);

  /** As {@code Explanation.UnindexedJoin}. */
  record UnindexedJoin(List<Class<?>> types, List<Integer> facts, boolean crossProduct) {}

  /** Lists the joins of a rule that Phreak has no index for, in written order. */
  List<UnindexedJoin> unindexedJoins(Placement rule);
}
