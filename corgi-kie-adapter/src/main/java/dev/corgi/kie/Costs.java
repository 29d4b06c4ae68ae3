package dev.corgi.kie;

import dev.corgi.core.internal.graph.Bound;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.graph.Score;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.kie.internal.seam.Snapshot;
import java.util.StringJoiner;

/**
 * Puts into words what a rule's first match can cost, and each construct of it that could blow up.
 */
final class Costs {
  private Costs() {}

  static String of(Snapshot.Path path) {
    Bound bound = Bound.of(path.graph());
    StringJoiner text = new StringJoiner("; ").add(words(bound));
    Score score = path.score();
    if (score != null) {
      text.add(
          score.pair() != null
              ? "its salience is kept for each pair of two variables, O(n^2), and the best match is"
                  + " found without the others"
              : bound.compareTo(Bound.QUADRATIC) > 0
                  ? "the best match by salience is found by branch and bound"
                  : "the best match by salience takes the same, without the others");
    }
    for (Step step : path.graph().steps()) {
      RulePlan group = step.kind().group();
      if (group != null && isTallied(step)) {
        text.add(step.label() + tally(Bound.of(group), step.reads().length));
      } else if (!step.kind().joins()
          && (step.pattern() != null || group != null)
          && step.reads().length > 1) {
        text.add(
            step.label()
                + " is worked out for each combination of the "
                + step.reads().length
                + " facts that it reads, and keeps no cell");
      }
    }
    path.calls()
        .forEach(
            query -> text.add("the patterns of the query " + query + " are part of this graph"));
    return text.toString();
  }

  static boolean isTallied(Step step) {
    return step.kind().counts();
  }

  private static String tally(Bound group, int reads) {
    if (group.compareTo(Bound.QUADRATIC) > 0) {
      return " binds variables until no cycle is left, and counts the rest along the graph";
    }
    return " is counted along the graph in "
        + (group == Bound.LOGLINEAR ? "O(n log n)" : "O(n^2)")
        + (reads == 0 ? "" : " for each prefix");
  }

  private static String words(Bound bound) {
    return switch (bound) {
      case LOGLINEAR -> "O(n log n): no cycle, and keys decide every relation";
      case QUADRATIC -> "O(n^2): no cycle, but some pairs of facts are compared one by one";
      case ALL_DIFFERENT ->
          "none in general: the cycles run through !=, so it backtracks, and counts values to"
              + " reject hopeless cases early";
      case SEARCH ->
          "none: a cycle, a nested group or a condition on three or more facts needs backtracking";
    };
  }
}
