package dev.corgi.compare.input;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.type.TypeFactory;
import dev.corgi.compare.fork.BadInput;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a class that a file can set: by a {@link Recipe}, a setter or a public field.
 */
final class Shape {
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(type);
        }
      };

  /** One property; {@code writer} is null if only a recipe can set it. */
  record Property(String name, Type type, @Nullable Member writer) {}

  /** A recipe, and the names of the properties that go through it. */
  private record Way(Recipe recipe, Set<String> takes) {}

  private final Class<?> type;
  private final Map<String, Property> properties = new LinkedHashMap<>();
  private final Map<String, Optional<Property>> found = new HashMap<>();
  private final List<Way> ways = new ArrayList<>();

  private Shape(Class<?> type) {
    this.type = type;
    if (!type.isRecord()) {
      addWriters();
    }
    for (Recipe recipe : Recipes.of(type)) {
      Set<String> takes = new HashSet<>();
      recipe
          .takes()
          .forEach(
              (name, taken) -> {
                Property property =
                    properties.computeIfAbsent(name, n -> new Property(n, taken, null));
                if (ClassUtils.isAssignable(
                    TypeFactory.rawClass(property.type), TypeFactory.rawClass(taken), true)) {
                  takes.add(name);
                }
              });
      if (takes.size() == recipe.takes().size()) {
        ways.add(new Way(recipe, takes));
      }
    }
  }

  private void addWriters() {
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
  synchronized @Nullable Property find(String name) {
    Property exact = properties.get(name);
    return exact != null ? exact : found.computeIfAbsent(name, this::alike).orElse(null);
  }

  private Optional<Property> alike(String name) {
    List<Property> alike =
        properties.values().stream()
            .filter(p -> Names.plain(p.name).equals(Names.plain(name)))
            .toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  /** Returns the sentences that say that there is no such property. */
  String unknown(String name) {
    return ways.isEmpty()
        ? noRecipe()
        : type.getSimpleName()
            + " has no field \""
            + name
            + "\" that can be set. "
            + Names.suggest(name, names());
  }

  private String noRecipe() {
    return "cannot create a "
        + type.getSimpleName()
        + ": it is abstract, or has neither a builder nor a constructor that takes these fields or"
        + " none. Use --scenario.";
  }

  /** Creates an instance from values by the names of properties. Others keep their defaults. */
  Object create(Map<String, @Nullable Object> values) {
    try {
      for (Way way : ways) {
        if (values.keySet().stream()
            .allMatch(name -> way.takes.contains(name) || writer(name) != null)) {
          Object instance = way.recipe.create(values);
          for (Map.Entry<String, @Nullable Object> value : values.entrySet()) {
            Member writer = way.takes.contains(value.getKey()) ? null : writer(value.getKey());
            if (writer instanceof Method setter) {
              setter.invoke(instance, value.getValue());
            } else if (writer instanceof Field field) {
              field.set(instance, value.getValue());
            }
          }
          return instance;
        }
      }
      throw new BadInput(noRecipe());
    } catch (InvocationTargetException e) {
      throw new BadInput(
          type.getSimpleName() + " refuses these values (" + e.getCause() + "). Correct them.");
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new BadInput(
          "cannot create a " + type.getSimpleName() + " (" + e + "). Use --scenario.");
    }
  }

  private @Nullable Member writer(String name) {
    return requireNonNull(properties.get(name)).writer;
  }
}
