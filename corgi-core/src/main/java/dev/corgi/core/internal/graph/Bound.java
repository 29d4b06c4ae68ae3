package dev.corgi.core.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What finding a plan's first match, or that it has none, can cost for n facts. */
public enum Bound {
  /** No cycle, and every pair of variables is served by one hash or sorted mapping. */
  LOGLINEAR,
  /** No cycle, but some pairs of facts are compared one by one. */
  QUADRATIC,
  /** Cycles that all run through {@code !=}: backtracking, cut short by counting values. */
  ALL_DIFFERENT,
  /** Other cycles, or conditions over three or more facts: backtracking with pruning. */
  SEARCH;

  /** Works out the bound of a plan. */
  public static Bound of(RulePlan plan) {
    Map<List<Integer>, List<@Nullable Operator>> edges = new LinkedHashMap<>();
    Bound bound = LOGLINEAR;
    for (Step step : plan.steps()) {
      bound = worse(bound, step.kind().joins() ? ofJoin(step, edges) : ofTest(step, edges));
    }
    int[] all = IntStream.rangeClosed(0, plan.last().position()).toArray();
    int[] strong = all.clone();
    for (Map.Entry<List<Integer>, List<@Nullable Operator>> edge : edges.entrySet()) {
      int left = edge.getKey().get(0);
      int right = edge.getKey().get(1);
      List<@Nullable Operator> operators = edge.getValue();
      bound = worse(bound, isIndexed(operators) ? LOGLINEAR : QUADRATIC);
      bound = worse(bound, join(all, left, right) ? LOGLINEAR : ALL_DIFFERENT);
      boolean onlyDiffers = operators.stream().allMatch(o -> o == Operator.NOT_EQUAL);
      bound = onlyDiffers || join(strong, left, right) ? bound : SEARCH;
    }
    return bound;
  }

  private static Bound ofJoin(Step step, Map<List<Integer>, List<@Nullable Operator>> edges) {
    for (Condition condition : step.kind().conditions()) {
      int[] reads = condition.reads();
      if (reads.length > 1 || (reads.length == 1 && !step.at(reads[0]).kind().joins())) {
        return SEARCH;
      } else if (reads.length == 1) {
        add(edges, reads[0], step.position(), operatorOf(condition));
      }
    }
    return LOGLINEAR;
  }

  private static Bound ofTest(Step step, Map<List<Integer>, List<@Nullable Operator>> edges) {
    int[] reads = step.reads();
    Pattern pattern = step.pattern();
    boolean onFacts = Arrays.stream(reads).allMatch(read -> step.at(read).kind().joins());
    if (step.kind().counts() && reads.length == 0) {
      Bound inner = of(requireNonNull(step.kind().group()));
      return inner.compareTo(QUADRATIC) > 0 ? SEARCH : inner;
    } else if (!onFacts || step.kind().group() != null || (pattern == null && step.computes())) {
      return SEARCH;
    } else if (pattern == null && reads.length == 2) {
      add(edges, reads[0], reads[1], null);
      return LOGLINEAR;
    } else if (reads.length > 1) {
      return SEARCH;
    }
    List<@Nullable Operator> operators = new ArrayList<>();
    step.kind().conditions().forEach(condition -> operators.add(operatorOf(condition)));
    boolean quick =
        pattern == null || reads.length == 0 || (isIndexed(operators) && !step.computes());
    return quick ? LOGLINEAR : QUADRATIC;
  }

  private static void add(
      Map<List<Integer>, List<@Nullable Operator>> edges,
      int left,
      int right,
      @Nullable Operator operator) {
    edges.computeIfAbsent(List.of(left, right), pair -> new ArrayList<>()).add(operator);
  }

  private static @Nullable Operator operatorOf(Condition condition) {
    Relation relation = condition.relation();
    return relation == null ? null : relation.operator();
  }

  private static boolean isIndexed(List<@Nullable Operator> operators) {
    return operators.stream().allMatch(o -> o == Operator.EQUAL)
        || (operators.size() == 1 && operators.get(0) != null);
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
