package dev.corgi.core.internal.graph;

/** The agenda's reasons to ignore new and updated matches, as they stood at one evaluation. */
public interface ActivationFilter {
  /**
   * Tells whether a match is to be ignored.
   *
   * @param fresh false if the match is known to have held before
   */
  boolean rejects(Row match, boolean fresh);
}
