package dev.corgi.kie.internal.line.expression;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.base.rule.Declaration;
import org.jspecify.annotations.Nullable;

/**
 * What the names in an expression can stand for.
 *
 * @param factClass the class of the pattern's own fact, or null outside a pattern
 * @param position that of the pattern, or the last that the expression may read
 * @param isImported tells whether its simple name stands for one of the JDK's classes here
 */
public record Scope(
    @Nullable Class<?> factClass,
    Declaration[] declarations,
    int position,
    Predicate<Class<?>> isImported) {
  /** The classes that a name can mean. */
  private static final Map<String, Class<?>> CLASSES =
      Stream.of(
              Math.class,
              Objects.class,
              String.class,
              Integer.class,
              Long.class,
              Double.class,
              Boolean.class,
              BigDecimal.class,
              BigInteger.class,
              ChronoUnit.class,
              Duration.class,
              Period.class,
              YearMonth.class,
              LocalDate.class,
              LocalTime.class)
          .flatMap(
              type ->
                  Stream.of(Map.entry(type.getSimpleName(), type), Map.entry(type.getName(), type)))
          .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));

  /** Returns one of the JDK's classes, or null. */
  static @Nullable Class<?> classNamed(String name) {
    return CLASSES.get(name);
  }

  /** Returns a constant of one of the JDK's classes, or of an enum. */
  static Expression constant(Class<?> owner, String name) {
    try {
      Field field = owner.getField(name);
      Unsupported.unless(
          Modifier.isStatic(field.getModifiers()) && Modifier.isFinal(field.getModifiers()));
      Unsupported.unless(
          field.isEnumConstant()
              || field.getType().isPrimitive()
              || Encoding.isImmutable(field.getType()));
      return new Expression.Constant(field.get(null));
    } catch (ReflectiveOperationException e) {
      throw new Unsupported();
    }
  }

  /** Returns a variable, {@code this}, or a property of the pattern's own fact. */
  Property resolve(String name) {
    Property property = Property.resolve(name, this);
    if (property == null) {
      throw new Unsupported();
    }
    return property;
  }
}
