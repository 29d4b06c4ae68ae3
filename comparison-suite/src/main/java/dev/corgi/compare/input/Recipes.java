package dev.corgi.compare.input;

import java.beans.ConstructorProperties;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.reflect.FieldUtils;

/** Finds the ways to create an instance of a class. */
final class Recipes {
  private final Class<?> type;
  private final List<Field> fields;

  private Recipes(Class<?> type) {
    this.type = type;
    fields =
        FieldUtils.getAllFieldsList(type).stream()
            .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
            .toList();
  }

  /** Returns them with those first that keep the class's own defaults. */
  static List<Recipe> of(Class<?> type) {
    Recipes recipes = new Recipes(type);
    List<Recipe.Construct> constructors = recipes.constructors().toList();
    List<Recipe> all = new ArrayList<>();
    constructors.stream().filter(c -> c.names().isEmpty()).forEach(all::add);
    recipes.builders().filter(builder -> !type.isRecord()).forEach(all::add);
    constructors.stream().filter(c -> !c.names().isEmpty()).forEach(all::add);
    return all;
  }

  private Stream<Recipe.Construct> constructors() {
    return Arrays.stream(type.getDeclaredConstructors())
        .filter(c -> !Modifier.isAbstract(type.getModifiers()) && !c.isSynthetic())
        .filter(
            c ->
                type.isRecord()
                    ? isCanonical(c)
                    : c.getParameterCount() == 0 || !Modifier.isPrivate(c.getModifiers()))
        .filter(Constructor::trySetAccessible)
        .sorted(
            Comparator.<Constructor<?>>comparingInt(Constructor::getParameterCount)
                .thenComparing(Constructor::toString))
        .flatMap(constructor -> named(constructor).stream());
  }

  private boolean isCanonical(Constructor<?> constructor) {
    return Arrays.equals(
        constructor.getParameterTypes(),
        Arrays.stream(type.getRecordComponents()).map(part -> part.getType()).toArray());
  }

  private Optional<Recipe.Construct> named(Constructor<?> constructor) {
    ConstructorProperties stated = constructor.getAnnotation(ConstructorProperties.class);
    List<Parameter> parameters = List.of(constructor.getParameters());
    List<String> names =
        type.isRecord()
            ? Arrays.stream(type.getRecordComponents()).map(part -> part.getName()).toList()
            : stated != null
                ? List.of(stated.value())
                : parameters.stream()
                    .filter(Parameter::isNamePresent)
                    .map(Parameter::getName)
                    .toList();
    if (names.size() == parameters.size()) {
      return Optional.of(new Recipe.Construct(constructor, names, List.of()));
    }
    return byTypes(constructor, fields)
        .or(
            () ->
                byTypes(
                    constructor,
                    fields.stream().filter(f -> Modifier.isFinal(f.getModifiers())).toList()));
  }

  /** A class file need not name parameters. Pairs each with the next field of its type. */
  private static Optional<Recipe.Construct> byTypes(Constructor<?> constructor, List<Field> all) {
    List<Field> left = new ArrayList<>(all);
    List<String> names = new ArrayList<>();
    for (Class<?> parameter : constructor.getParameterTypes()) {
      Optional<Field> field = left.stream().filter(f -> f.getType() == parameter).findFirst();
      if (field.isEmpty() || !field.get().trySetAccessible()) {
        return Optional.empty();
      }
      left.remove(field.get());
      names.add(field.get().getName());
    }
    List<Field> guessed =
        all.stream()
            .filter(
                field -> all.stream().anyMatch(f -> f != field && f.getType() == field.getType()))
            .toList();
    return left.isEmpty()
        ? Optional.of(new Recipe.Construct(constructor, names, guessed))
        : Optional.empty();
  }

  private Stream<Recipe.Build> builders() {
    Stream<Recipe.Build> fromMethods =
        Arrays.stream(type.getMethods())
            .filter(m -> Modifier.isStatic(m.getModifiers()) && m.getParameterCount() == 0)
            .filter(m -> m.getName().endsWith("uilder"))
            .flatMap(start -> builder(start, start.getReturnType()).stream());
    Stream<Recipe.Build> fromClasses =
        Arrays.stream(type.getClasses())
            .flatMap(nested -> Arrays.stream(nested.getConstructors()))
            .filter(start -> start.getParameterCount() == 0)
            .filter(start -> !Modifier.isAbstract(start.getDeclaringClass().getModifiers()))
            .flatMap(start -> builder(start, start.getDeclaringClass()).stream());
    return Stream.concat(fromMethods, fromClasses).limit(1);
  }

  private Optional<Recipe.Build> builder(Executable start, Class<?> builder) {
    Map<String, Method> steps = new LinkedHashMap<>();
    // Of several methods for one property, the one that takes the type of its field comes last.
    Arrays.stream(builder.getMethods())
        .filter(
            m ->
                m.getParameterCount() == 1 && !m.isBridge() && !Modifier.isStatic(m.getModifiers()))
        .filter(m -> m.getDeclaringClass() != Object.class)
        .filter(m -> m.getReturnType() == void.class || m.getReturnType().isAssignableFrom(builder))
        .filter(Method::trySetAccessible)
        .sorted(Comparator.comparing(this::mirrorsField).thenComparing(Method::toString))
        .forEach(step -> steps.put(propertyOf(step), step));
    return Arrays.stream(builder.getMethods())
        .filter(m -> m.getName().equals("build") && m.getParameterCount() == 0)
        .filter(m -> type.isAssignableFrom(m.getReturnType()))
        .filter(m -> m.trySetAccessible() && start.trySetAccessible())
        .findFirst()
        .map(finish -> new Recipe.Build(start, steps, finish));
  }

  private static String propertyOf(Method step) {
    return StringUtils.uncapitalize(step.getName().replaceFirst("^(with|set)(?=\\p{Lu})", ""));
  }

  private boolean mirrorsField(Method step) {
    return fields.stream()
        .anyMatch(
            f ->
                f.getName().equals(propertyOf(step)) && f.getType() == step.getParameterTypes()[0]);
  }
}
