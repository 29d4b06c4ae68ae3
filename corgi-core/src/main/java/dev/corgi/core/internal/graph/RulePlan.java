package dev.corgi.core.internal.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The conditions of a rule or of a nested group, as a chain of steps in written order. */
public final class RulePlan {
  private final int base;
  private final Supplier<Arrival> arrival;
  private final List<Step> steps;
  private final List<Step> allSteps;
  private final boolean calls;
  private final int patterns;

  /**
   * Creates a chain.
   *
   * @param base the position of the first step; lower ones belong to enclosing chains
   * @param arrival how whoever takes the matches is handed them
   */
  public RulePlan(Step last, int base, Supplier<Arrival> arrival) {
    this.base = base;
    this.arrival = arrival;
    Step[] chain = new Step[last.position() + 1 - base];
    for (Step step = last; step != null && step.position() >= base; step = step.parent()) {
      chain[step.position() - base] = step;
    }
    steps = List.of(chain);
    // Each rule's first facts wait for this, in code that is still cold, where streams are slow.
    List<Step> all = new ArrayList<>();
    for (Step step : chain) {
      RulePlan group = step.kind().group();
      all.addAll(group == null ? List.of() : group.allSteps);
      all.add(step);
    }
    allSteps = List.copyOf(all);
    boolean anyCalled = false;
    int count = 0;
    for (Step step : all) {
      anyCalled |= step.call() != null;
      count += step.pattern() == null ? 0 : 1;
    }
    calls = anyCalled;
    patterns = count;
  }

  public RulePlan(Step last, int base) {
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

  /** Tells whether a first batch can be searched from the first pattern to the last. */
  public boolean allowsFirstBatch() {
    for (int i = 1; i < steps.size(); i++) {
      if (!steps.get(i).searchability().allowsFirstBatch()) {
        return false;
      }
    }
    return true;
  }
}
