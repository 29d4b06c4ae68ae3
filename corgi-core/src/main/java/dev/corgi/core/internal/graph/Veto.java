package dev.corgi.core.internal.graph;

/** A host's reasons to ignore new and updated matches, as they stood at one evaluation. */
public interface Veto {
  /**
   * Tells whether a match is to be ignored.
   *
   * @param fresh false if the match is known to have held before
   */
  boolean rejects(Row match, boolean fresh);
}
