package dev.corgi.core.internal.match;

/**
 * Unwinds work that the host has interrupted. It is no RuntimeException, because those count as
 * faults of users' code, and it never leaves a {@link Matcher}.
 */
final class Interruption extends Error {
  private static final long serialVersionUID = 1;

  Interruption() {
    super(null, null, false, false);
  }
}
