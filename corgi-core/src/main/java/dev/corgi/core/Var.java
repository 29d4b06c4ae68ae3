package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/**
 * A variable, which a match binds to one fact or to one aggregated value. Variables are immutable
 * and compared by identity.
 *
 * @param <T> the type of its value
 */
public final class Var<T> {
  final String name;
  final @Nullable Class<T> type;
  final @Nullable Query group;
  final @Nullable Collector<Match, ?, ? extends T> collector;

  private Var(
      String name,
      @Nullable Class<T> type,
      @Nullable Query group,
      @Nullable Collector<Match, ?, ? extends T> collector) {
    this.name = requireNonNull(name, "name");
    this.type = type;
    this.group = group;
    this.collector = collector;
  }

  /** Declares a variable over all facts of a type, subtypes included. */
  public static <T> Var<T> of(Class<T> type, String name) {
    return new Var<>(name, requireNonNull(type, "type"), null, null);
  }

  /**
   * Declares a variable whose value is collected from the matches of a group. The group's
   * constraints may mention variables that come before this one in the enclosing query, and the
   * collector may read those that they mention. A null result gives no match.
   */
  public static <T> Var<T> aggregate(
      String name, Query group, Collector<Match, ?, ? extends T> collector) {
    return new Var<>(
        name, null, requireNonNull(group, "group"), requireNonNull(collector, "collector"));
  }

  /** Names a property of this variable's value, for use in a comparison. */
  public <V> Attribute<V> get(Function<? super T, ? extends @Nullable V> property) {
    return new Attribute<>(this, property, "f(" + this + ")");
  }

  /** The same, with a name for the {@code toString} of a query. */
  public <V> Attribute<V> get(String name, Function<? super T, ? extends @Nullable V> property) {
    return new Attribute<>(this, property, this + "." + requireNonNull(name, "name"));
  }

  /** Requires this variable's value to pass a test. */
  @SuppressWarnings("unchecked") // The test is given only values of this variable.
  public Constraint test(Predicate<? super T> test) {
    return new Constraint(
        new Constraint.Unary(this, (Predicate<Object>) requireNonNull(test, "test")),
        "test(" + this + ")");
  }

  @Override
  public String toString() {
    return name;
  }
}
