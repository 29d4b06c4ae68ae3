package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The properties of a class that a file can set: record components, setters and public fields. */
final class Shape {
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(type);
        }
      };

  /** One property; {@code writer} is null for a record component. */
  record Property(String name, Type type, @Nullable Member writer) {}

  private final Class<?> type;
  private final Map<String, Property> properties = new LinkedHashMap<>();

  private Shape(Class<?> type) {
    this.type = type;
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        properties.put(
            component.getName(),
            new Property(component.getName(), component.getGenericType(), null));
      }
      return;
    }
    for (Field field : type.getFields()) {
      if (!Modifier.isStatic(field.getModifiers()) && !Modifier.isFinal(field.getModifiers())) {
        properties.put(
            field.getName(), new Property(field.getName(), field.getGenericType(), field));
      }
    }
    // Of several setters of one name, the one that takes what the getter returns comes last.
    Arrays.stream(type.getMethods())
        .filter(
            m ->
                m.getName().matches("set.+")
                    && m.getParameterCount() == 1
                    && !m.isBridge()
                    && !Modifier.isStatic(m.getModifiers()))
        .sorted(Comparator.comparing(this::mirrorsGetter).thenComparing(Method::toString))
        .forEach(
            setter -> {
              String name = StringUtils.uncapitalize(setter.getName().substring(3));
              properties.put(
                  name, new Property(name, setter.getGenericParameterTypes()[0], setter));
            });
  }

  private boolean mirrorsGetter(Method setter) {
    return Arrays.stream(type.getMethods())
        .anyMatch(
            m ->
                m.getName().equals("g" + setter.getName().substring(1))
                    && m.getReturnType() == setter.getParameterTypes()[0]);
  }

  static Shape of(Class<?> type) {
    return SHAPES.get(type);
  }

  Set<String> names() {
    return properties.keySet();
  }

  /** Finds a property by its exact name, or by one that differs in case and spacing only. */
  @Nullable Property find(String name) {
    Property exact = properties.get(name);
    if (exact != null) {
      return exact;
    }
    List<Property> alike =
        properties.values().stream()
            .filter(p -> Names.plain(p.name).equals(Names.plain(name)))
            .toList();
    return alike.size() == 1 ? alike.get(0) : null;
  }

  Property require(String name) {
    Property property = find(name);
    if (property == null) {
      throw new BadInput(
          type.getSimpleName()
              + " has no field \""
              + name
              + "\" that can be set. "
              + Names.suggest(name, names()));
    }
    return property;
  }

  /** Creates an instance. Properties without a value keep their defaults. */
  Object create(Map<Property, @Nullable Object> values) {
    try {
      if (type.isRecord()) {
        Class<?>[] types =
            Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
        Constructor<?> canonical = type.getDeclaredConstructor(types);
        canonical.trySetAccessible();
        return canonical.newInstance(
            properties.values().stream()
                .map(
                    p ->
                        values.containsKey(p) || !(p.type instanceof Class<?> plain)
                            ? values.get(p)
                            : Array.get(Array.newInstance(plain, 1), 0))
                .toArray());
      }
      Constructor<?> constructor = type.getDeclaredConstructor();
      constructor.trySetAccessible();
      Object instance = constructor.newInstance();
      for (Map.Entry<Property, @Nullable Object> value : values.entrySet()) {
        if (value.getKey().writer instanceof Method setter) {
          setter.invoke(instance, value.getValue());
        } else if (value.getKey().writer instanceof Field field) {
          field.set(instance, value.getValue());
        }
      }
      return instance;
    } catch (InvocationTargetException e) {
      throw new BadInput(
          type.getSimpleName() + " refuses these values (" + e.getCause() + "). Correct them.");
    } catch (ReflectiveOperationException e) {
      throw new BadInput(
          "cannot create a "
              + type.getSimpleName()
              + ": it is abstract, or neither a record nor a class with a constructor without"
              + " parameters. Use --scenario.");
    }
  }
}
