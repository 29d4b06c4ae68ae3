package dev.corgi.core.internal.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The steps from one position to the end of a chain. */
public final class Graph {
  private final int base;
  private final Supplier<Arrival> arrival;
  private final List<Step> steps;
  private final List<Step> allSteps;
  private final boolean keyed;
  private final boolean costly;
  private final int variables;
  private final boolean rankable;
  private final boolean hashed;
  private final boolean exact;
  private final boolean calls;
  private final int patterns;
  private final Odds odds = new Odds();

  /**
   * Creates a graph.
   *
   * @param base the position of the first step; lower ones belong to enclosing graphs
   * @param arrival how whoever takes the matches is handed them
   */
  public Graph(Step last, int base, Supplier<Arrival> arrival) {
    this.base = base;
    this.arrival = arrival;
    Step[] chain = new Step[last.position() + 1 - base];
    for (Step step = last; step != null && step.position() >= base; step = step.parent()) {
      chain[step.position() - base] = step;
    }
    steps = List.of(chain);
    List<Step> all = new ArrayList<>();
    for (Step step : chain) {
      Graph group = step.kind().group();
      all.addAll(group == null ? List.of() : group.allSteps);
      all.add(step);
    }
    allSteps = List.copyOf(all);
    // Each rule's first facts wait for this, in code that is still cold, where streams are slow.
    boolean allKeyed = true;
    boolean anyCostly = false;
    int joins = 0;
    boolean allRankable = true;
    boolean allExact = true;
    for (Step step : chain) {
      allKeyed &= step.isKeyed();
      anyCostly |= step.kind().isCostly();
      joins += step.kind().joins() ? 1 : 0;
      allRankable &= step.hasHistory();
      allExact &= step.kind().isExact();
    }
    keyed = allKeyed;
    costly = anyCostly;
    variables = joins;
    rankable = allRankable;
    exact = allExact;
    boolean allHashed = true;
    boolean anyCalled = false;
    int count = 0;
    for (Step step : all) {
      Pattern pattern = step.kind().pattern();
      allHashed &=
          step == all.get(0)
              || pattern == null
              || !step.kind().joins()
              || pattern.lookup().width() > 0;
      anyCalled |= step.call() != null;
      count += pattern == null ? 0 : 1;
    }
    hashed = allHashed;
    calls = anyCalled;
    patterns = count;
  }

  public Graph(Step last, int base) {
    this(last, base, () -> Arrival.IN_ORDER);
  }

  public Step last() {
    return steps.get(steps.size() - 1);
  }

  public int base() {
    return base;
  }

  public Arrival arrival() {
    return arrival.get();
  }

  public List<Step> steps() {
    return steps;
  }

  /** Returns its steps, each after those that are nested in it. */
  public List<Step> allSteps() {
    return allSteps;
  }

  /** Returns how many of all its steps have a pattern. */
  public int patterns() {
    return patterns;
  }

  /** Tells whether a step belongs to a {@linkplain Step#call call}. */
  public boolean hasCalls() {
    return calls;
  }

  public Odds odds() {
    return odds;
  }

  /** Tells whether keys and truth tables can say which matches held at any time. */
  public boolean isRankable() {
    return rankable;
  }

  /** Tells whether every step follows from keys alone. */
  public boolean isKeyed() {
    return keyed;
  }

  /** Tells whether an equality that the host hashes ties each joined fact to an earlier one. */
  public boolean isHashed() {
    return hashed;
  }

  /** Tells whether a step is slow to follow without stored rows. */
  public boolean isCostly() {
    return costly;
  }

  /** Returns how many facts a match has. */
  public int variables() {
    return variables;
  }

  /** Tells whether a search can tell new matches from old ones without remembering those. */
  public boolean isExact() {
    return exact;
  }

  /**
   * Tells whether a match is known by its facts alone, and need not be kept once it is acted on.
   */
  public boolean isOfFactsAlone() {
    return isExact() && steps.stream().noneMatch(Step::computes);
  }
}
