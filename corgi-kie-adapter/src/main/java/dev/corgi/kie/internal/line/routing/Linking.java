package dev.corgi.kie.internal.line.routing;

/**
 * Phreak's linking, which decides when a rule is put on the agenda: at each change of its patterns
 * while all those that it needs have a fact, and once more when one of them loses its last.
 */
sealed interface Linking permits MaskLinking, PhreakLinking {
  /**
   * Takes note that a pattern has got its first fact, or a {@code not} has lost its last.
   *
   * @param queues false for a passive pattern, which puts no rule on the agenda
   */
  void link(Segments.Input input, boolean queues);

  /** Takes note that a change waits at a pattern. */
  void setDirty(Segments.Input input, boolean queues);

  /** Takes note that a pattern has lost its last fact. */
  void unlink(Segments.Input input);

  /** Takes note that a {@code not} has taken new facts. One without constraints then blocks. */
  void block(Segments.Input not);
}
