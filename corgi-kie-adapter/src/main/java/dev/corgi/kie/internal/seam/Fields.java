package dev.corgi.kie.internal.seam;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Access to the few private fields of Drools that have no accessor. */
public final class Fields {
  private Fields() {}

  public static VarHandle handle(Class<?> owner, String name) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .unreflectVarHandle(owner.getDeclaredField(name));
    } catch (ReflectiveOperationException e) {
      throw changed(owner, e);
    }
  }

  /** Returns what sets a field of an instance, even a final one. */
  public static BiConsumer<Object, Object> setter(Class<?> owner, String name) {
    try {
      Field field = owner.getDeclaredField(name);
      field.setAccessible(true);
      return (instance, value) -> {
        try {
          field.set(instance, value);
        } catch (IllegalAccessException e) {
          throw changed(owner, e);
        }
      };
    } catch (NoSuchFieldException e) {
      throw changed(owner, e);
    }
  }

  /**
   * Gives every field of an object the value that it has in another, of its class or a subclass.
   */
  public static void copy(Object from, Object to) {
    for (Class<?> type = to.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          setter(type, field.getName()).accept(to, handle(type, field.getName()).get(from));
        }
      }
    }
  }

  /** Returns the value of the first of some fields that an object has, or null if it has none. */
  public static @Nullable Object find(Object owner, String... names) {
    for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (List.of(names).contains(field.getName())) {
          return handle(type, field.getName()).get(owner);
        }
      }
    }
    return null;
  }

  private static IllegalStateException changed(Class<?> owner, Exception cause) {
    return new IllegalStateException(
        owner.getName() + " is not as CORGI knows it. Set corgi.matcher=phreak.", cause);
  }
}
