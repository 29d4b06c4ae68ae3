package dev.corgi.core.internal.run;

import dev.corgi.core.internal.graph.Environment;
import java.util.List;

/**
 * Tells when a run that follows changes has cost more than nodes would have. A row that a change
 * hands on must be found and put in order, which takes a run about three times as long as a node.
 * That is well spent if the run spares many more rows before it. In {@code Order() Product()} it
 * spares none, and each update of a product renews a row for every order.
 */
final class BreakEven {
  /** So few rows say nothing of how a rule will go on. */
  static final int FEW_ROWS = 1024;

  /** A replay pays once changes have handed on this share of the rows. */
  private static final double SHARE = 1.0 / 8;

  private final List<RunOutput> outputs;
  private final Environment environment;
  private long handedOn;
  private double nextCheck = FEW_ROWS;

  BreakEven(List<RunOutput> outputs, Environment environment) {
    this.outputs = outputs;
    this.environment = environment;
  }

  void count(int rows) {
    handedOn += rows;
  }

  /** Tells whether the nodes had better store their rows, and the budget has room for those. */
  boolean isPassed() {
    if (handedOn < nextCheck) {
      return false;
    }
    double stored = 0;
    double leaving = 0;
    for (RunOutput output : outputs) {
      List<RowEstimate> estimates = RowEstimate.along(output.last.nodes(), environment);
      stored += estimates.stream().mapToDouble(RowEstimate::rows).sum();
      leaving += estimates.isEmpty() ? 0 : estimates.get(estimates.size() - 1).rows();
    }
    boolean sparesLittle =
        environment.tuning().saving() * leaving > stored && RowEstimate.fit(stored, environment);
    boolean due = handedOn >= SHARE * stored;
    nextCheck = sparesLittle && !due ? SHARE * stored : 4.0 * handedOn;
    return sparesLittle && due;
  }
}
