package dev.corgi.kie.fuzz;

import org.kie.api.KieBase;

/**
 * How a program ran on CORGI, compared with Phreak on the same KieBase.
 *
 * @param outcome the worst of any variant
 * @param why what differs, or nothing
 * @param stored how the run that stores all partial matches compares
 * @param onDemand how the run that searches on demand compares
 */
record Verdict(Outcome outcome, String why, Difference stored, Difference onDemand) {
  /** From the best to the worst. */
  enum Outcome {
    AGREES,
    /** Stock Drools throws or hangs. */
    SKIPPED,
    /**
     * Phreak contradicts itself: it has a pending match that it does not find in a new session with
     * the same facts, or has a row of a query twice, or it fires what CORGI does once nodes are
     * neither shared nor indexed.
     */
    STOCK_FAULT,
    /** After a change that nobody announced, the matches differ. */
    UNANNOUNCED,
    /** A list or the rows of a query are in another order, or a kept result holds other facts. */
    RESULTS,
    /** The same matches fire in another order. */
    ORDER,
    /** A tuning changes the trace. */
    TUNING,
    /** Other matches fire. */
    MATCHES,
    /** CORGI throws, hangs or leaves the matching to Phreak. */
    CRASH
  }

  static Verdict of(Program program, KieBase base) {
    return new Judge(program, base).verdict();
  }

  boolean fails() {
    return outcome.compareTo(Outcome.UNANNOUNCED) > 0;
  }

  boolean compared() {
    return outcome != Outcome.SKIPPED && outcome != Outcome.STOCK_FAULT;
  }
}
