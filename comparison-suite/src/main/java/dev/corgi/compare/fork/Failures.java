package dev.corgi.compare.fork;

import org.apache.commons.lang3.exception.ExceptionUtils;

/** Puts an exception in one line. */
public final class Failures {
  private Failures() {}

  /** Returns the outermost message, and the root cause if that does not contain it. */
  public static String describe(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    String outer = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
    if (root == failure) {
      return cause(failure);
    }
    return outer.contains(String.valueOf(root.getMessage())) && !lacksClass(root)
        ? outer
        : outer + " (" + cause(failure) + ")";
  }

  /** Returns the type and the message of the root cause. */
  public static String cause(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    return ExceptionUtils.getMessage(root).lines().findFirst().orElse("").replaceAll(": $", "")
        + (lacksClass(root) ? "; give the jar of that class with --classpath" : "");
  }

  private static boolean lacksClass(Throwable root) {
    return root instanceof ClassNotFoundException || root instanceof NoClassDefFoundError;
  }
}
