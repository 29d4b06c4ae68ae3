package dev.corgi.core.internal.match;

/** The iterator and nested loops disagree. */
public final class VerifyException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  VerifyException(String message) {
    super(message);
  }
}
