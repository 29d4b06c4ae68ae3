package dev.corgi.kie.internal.line.keys;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a test.
 *
 * @param alternatives lists of relations, of which one holds wholly wherever the test does
 * @param exactly relations that all hold just where it does, or null
 */
record Form(List<List<Relation>> alternatives, @Nullable List<Relation> exactly) {
  static final Form TRUE = new Form(List.of(List.of()), List.of());
  static final Form FALSE = new Form(List.of(), null);

  /** A test that rules out nothing for an index. */
  static final Form ANYTHING = new Form(List.of(List.of()), null);

  private static final int MOST_ALTERNATIVES = 16;

  static Form exactly(Relation relation) {
    return new Form(
        List.of(relation.operator() == Operator.NOT_EQUAL ? List.of() : List.of(relation)),
        List.of(relation));
  }

  static Form atLeast(Relation... relations) {
    return new Form(List.of(List.of(relations)), null);
  }

  Form and(Form other) {
    List<List<Relation>> both = new ArrayList<>();
    for (List<Relation> mine : alternatives) {
      for (List<Relation> theirs : other.alternatives) {
        // An index has one entry for each member of just one collection.
        both.add(
            mine.stream().anyMatch(Form::hasMembers)
                ? joined(mine, theirs.stream().filter(one -> !hasMembers(one)).toList())
                : joined(mine, theirs));
      }
    }
    return new Form(
        both.size() > MOST_ALTERNATIVES ? alternatives : both,
        exactly == null || other.exactly == null ? null : joined(exactly, other.exactly));
  }

  static boolean hasMembers(Relation relation) {
    return relation.own() instanceof ExpressionKey.Members
        || relation.other() instanceof ExpressionKey.Members;
  }

  Form or(Form other) {
    if (alternatives.isEmpty() || other.alternatives.isEmpty()) {
      return alternatives.isEmpty() ? other : this;
    }
    List<List<Relation>> either = joined(alternatives, other.alternatives);
    return either.size() > MOST_ALTERNATIVES || either.contains(List.of())
        ? ANYTHING
        : new Form(either, null);
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
