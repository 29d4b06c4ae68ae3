package dev.corgi.kie.internal.line.expression;

/** Says that an expression has something whose meaning is not certain. */
public final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Unsupported() {
    super(null, null, false, false);
  }

  public static void unless(boolean supported) {
    if (!supported) {
      throw new Unsupported();
    }
  }
}
