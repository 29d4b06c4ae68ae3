package dev.corgi.compare.fork;

/** Something that the user can put right. The message says what, where, and how. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadInput(String message) {
    super(message);
  }
}
