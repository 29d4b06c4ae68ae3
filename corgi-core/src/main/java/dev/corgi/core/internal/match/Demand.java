package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.Node;
import java.util.List;

/** What it takes to follow a graph on demand. The more, the longer its rows are stored. */
public enum Demand {
  USUAL,
  /** A search saves little on a change, except where it can tally three or more variables. */
  DEAR,
  /** A change is slow to follow, or many matches must be found at once. */
  COSTLY,
  /** Every match of an evaluation must be found at once, which takes more memory than its row. */
  EVERY_MATCH;

  /**
   * Returns what the steps of a graph make of it.
   *
   * @param kept whether the agenda keeps each match that it has acted on
   */
  public static Demand of(Graph graph, boolean kept) {
    if (graph.isCostly()) {
      return COSTLY;
    }
    // A condition without history has a look-ahead of matches held, and checked at each change.
    // With two variables a fact is in no more rows than a search would have to look at facts.
    return kept || !graph.isRankable() || graph.variables() <= 2 ? DEAR : USUAL;
  }

  /** Tells the nodes of a graph, which may be shared, how long they are to store rows. */
  void tell(Graph graph, Node[] nodes) {
    int last = lastJoin(graph, nodes);
    if (last >= 0) {
      nodes[last].setLast();
    }
    // A speculation stores late, so what it may store must not depend on the budget.
    boolean borrows = this != DEAR || !graph.isKeyed();
    for (int i = nodes.length - 1; this != USUAL && i >= 0; i--) {
      nodes[i].setCostly(borrows, this == EVERY_MATCH && i == nodes.length - 1);
      Step.Kind kind = nodes[i].step().kind();
      if (this == DEAR && kind.isOneTally()) {
        i -= beyondPairs(requireNonNull(kind.group()));
      }
    }
  }

  /** Returns the index of the last node that adds a fact to the matches, or -1. */
  static int lastJoin(Graph graph, Node[] nodes) {
    int i = nodes.length - 1;
    while (i >= 0 && !(nodes[i].step().kind().joins() && graph.steps().contains(nodes[i].step()))) {
      i--;
    }
    return i;
  }

  /** Counts the last steps of a group, from that of its third variable on. */
  private static int beyondPairs(Graph group) {
    List<Step> steps = group.allSteps();
    int first = 0;
    for (int variables = 0; first < steps.size(); first++) {
      if (steps.get(first).kind().joins() && ++variables > 2) {
        break;
      }
    }
    return steps.size() - first;
  }
}
