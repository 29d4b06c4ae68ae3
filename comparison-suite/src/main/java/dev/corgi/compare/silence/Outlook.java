package dev.corgi.compare.silence;

import java.util.List;

/**
 * Whether a rule can fire.
 *
 * @param reason a clause that can follow a colon
 * @param waitsFor the rules that could remove the obstacle
 */
public record Outlook(State state, String reason, List<String> waitsFor) {
  /** The answer in a word. */
  public enum State {
    /** Nothing is in the way of a firing. */
    READY,
    /** The scenario has fired it. */
    FIRED,
    /** Another rule may give it what it lacks. */
    WAITING,
    /** It does not fire. */
    SILENT,
    /** There are no facts to tell by, it is a query, or CORGI has no graph for it. */
    UNKNOWN
  }
}
