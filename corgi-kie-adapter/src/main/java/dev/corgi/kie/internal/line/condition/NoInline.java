package dev.corgi.kie.internal.line.condition;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Runs rare work so that the JIT compiles it apart from its callers. Work that is done only at the
 * start looks hot then, and is copied into every loop that can reach it. That was an eighth of all
 * that the JIT inlined, and a join runs slowly until its loop is compiled.
 */
final class NoInline {
  /** In an array, since nothing is inlined through a handle that is no constant. */
  private static final MethodHandle[] RUN = {runner()};

  private NoInline() {}

  private static MethodHandle runner() {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static void run(Runnable work) {
    try {
      RUN[0].invokeExact(work);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
