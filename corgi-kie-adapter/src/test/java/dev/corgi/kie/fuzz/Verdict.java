package dev.corgi.kie.fuzz;

import org.kie.api.KieBase;

/**
 * How a program ran on CORGI, compared with Phreak on the same KieBase.
 *
 * @param outcome the worst of any variant
 * @param why what differs, or nothing; for a fault of Drools, its name
 * @param steps how many firing calls and queries with any output agreed in every variant
 */
record Verdict(Outcome outcome, String why, int steps) {
  /** From the best to the worst. */
  enum Outcome {
    AGREES,
    /** Stock Drools throws or hangs. The steps before that agree. */
    STOCK_CRASH,
    /** The runs part at a {@link StockFault}. */
    STOCK_FAULT,
    /** A listener hears of other matches, or in another order. */
    EVENTS,
    /** A list or the rows of a query are in another order, or a kept result holds other facts. */
    RESULTS,
    /** The same matches fire in another order. */
    ORDER,
    /** After a fault of Drools, two variants give different traces. */
    VARIANTS,
    /** Other matches fire. */
    MATCHES,
    /** CORGI throws, hangs or leaves the matching to Phreak. */
    CRASH
  }

  static Verdict of(Program program, KieBase base) {
    return new Judge(program, base).verdict();
  }

  boolean fails() {
    return outcome.compareTo(Outcome.STOCK_FAULT) > 0;
  }

  /** Returns the worse of two, with the steps that both have agreed on. */
  Verdict and(Verdict other) {
    Verdict worse = other.outcome.compareTo(outcome) > 0 ? other : this;
    return new Verdict(worse.outcome, worse.why, Math.min(steps, other.steps));
  }
}
