package dev.corgi.core.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What finding a graph's first match, or that it has none, can cost for n facts. */
public enum Bound {
  /** No cycle, and every pair of variables is served by one hash or sorted mapping. */
  LOGLINEAR,
  /** No cycle, but some pair needs a truth table or a scan. */
  QUADRATIC,
  /** Cycles that all run through {@code !=}: backtracking, cut short by counting values. */
  ALL_DIFFERENT,
  /** Other cycles, or conditions over three or more facts: backtracking with pruning. */
  SEARCH;

  /** Works out the bound of a graph. */
  public static Bound of(Graph graph) {
    int size = graph.last().position() + 1;
    int[] all = IntStream.range(0, size).toArray();
    int[] strong = all.clone();
    Bound bound = LOGLINEAR;
    for (Map.Entry<List<Integer>, List<Operator>> edge : edges(graph).entrySet()) {
      int left = edge.getKey().get(0);
      int right = edge.getKey().get(1);
      List<Operator> operators = edge.getValue();
      if (operators.isEmpty()
          || (operators.size() > 1 && !operators.stream().allMatch(o -> o == Operator.EQUAL))) {
        bound = worse(bound, QUADRATIC);
      }
      if (!join(all, left, right)) {
        bound = worse(bound, ALL_DIFFERENT);
      }
      boolean onlyDiffers =
          !operators.isEmpty() && operators.stream().allMatch(o -> o == Operator.NOT_EQUAL);
      if (!onlyDiffers && !join(strong, left, right)) {
        bound = SEARCH;
      }
    }
    for (Step step : graph.steps()) {
      Strategy strategy = Strategy.of(step, graph.base());
      Graph group = step.group();
      boolean nested = graph.base() > 0;
      if (nested
          ? strategy.reads().length > 1
          : strategy.isLive() || (group != null && strategy.reads().length > 1)) {
        bound = SEARCH;
      } else if (group != null && strategy.relations().isEmpty()) {
        // A group is searched once per fact that it reads, and an aggregate takes every match.
        boolean flat = group.steps().size() == 1;
        bound = worse(bound, !flat ? SEARCH : strategy.reads().length == 0 ? LOGLINEAR : QUADRATIC);
      }
    }
    return bound;
  }

  /** Returns the operators between each related pair; none if a truth table is among them. */
  private static Map<List<Integer>, List<Operator>> edges(Graph graph) {
    Map<List<Integer>, List<Operator>> edges = new LinkedHashMap<>();
    for (Step step : graph.steps()) {
      Strategy strategy = Strategy.of(step, graph.base());
      for (Relation relation : strategy.relations()) {
        if (step.kind() instanceof Step.Join && strategy.isStored(relation)) {
          edges
              .computeIfAbsent(
                  List.of(relation.position(), step.position()), pair -> new ArrayList<>())
              .add(relation.operator());
        }
      }
      for (int[] table : strategy.tables()) {
        if (table[0] >= 0) {
          edges.put(List.of(table[0], table[1]), new ArrayList<>());
        }
      }
    }
    return edges;
  }

  /** Unites two components, or returns false if they were one already. */
  private static boolean join(int[] component, int left, int right) {
    int from = component[left];
    int to = component[right];
    Arrays.setAll(component, i -> component[i] == from ? to : component[i]);
    return from != to;
  }

  private static Bound worse(Bound one, Bound other) {
    return one.compareTo(other) >= 0 ? one : other;
  }
}
