package dev.corgi.kie.internal.line.condition;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import org.jspecify.annotations.Nullable;

/**
 * Gives a hot condition a class of its own. The JIT inlines a call only where few others are made,
 * and keeps count by class. A template has one constructor, no nested class or lambda, and does not
 * name itself in a signature.
 */
final class Copies {
  private Copies() {}

  /**
   * Returns an instance of a new copy, or null where classes cannot be read or defined, as in a
   * native image.
   */
  static @Nullable Object of(Class<?> template, Object... arguments) {
    try (InputStream in = template.getResourceAsStream(template.getSimpleName() + ".class")) {
      return in == null
          ? null
          : MethodHandles.lookup()
              .defineHiddenClass(in.readAllBytes(), true)
              .lookupClass()
              .getDeclaredConstructors()[0]
              .newInstance(arguments);
    } catch (IOException | ReflectiveOperationException | RuntimeException | Error e) {
      return null;
    }
  }
}
