package dev.corgi.compare.silence;

import java.util.List;

/**
 * Whether a rule can fire.
 *
 * @param reason a clause that can follow a colon
 * @param waitsFor always empty; version 1 of the JSON has the field
 */
public record Outlook(State state, String reason, List<String> waitsFor) {
  Outlook(State state, String reason) {
    this(state, reason, List.of());
  }

  /** The answer in a word. */
  public enum State {
    /** Nothing is in the way of a firing. */
    READY,
    /** It has fired. */
    FIRED,
    /** It lacks something, and other rules have yet to fire. */
    WAITING,
    /** It does not fire. */
    SILENT,
    /** There are no facts to tell by, it is a query, or CORGI has no graph for it. */
    UNKNOWN
  }
}
