package dev.corgi.compare.joins;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.joins.Patterns.Constraint;
import dev.corgi.compare.joins.Patterns.Link;
import dev.corgi.compare.joins.Patterns.Operand;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.drools.drl.ast.descr.AndDescr;
import org.drools.drl.ast.descr.AnnotationDescr;
import org.jspecify.annotations.Nullable;

/**
 * Writes a rule's leading patterns so that Phreak has an index for more of them: in another order,
 * and with {@code ==} for {@code equals}. For example {@code $a : A() $b : B() $c : C(a == $a.id, b
 * == $b.id)} becomes {@code $c : C() $a : A(id == $c.a) $b : B(id == $c.b)}.
 */
public final class Rewrite {
  private final Patterns patterns;
  private final Map<Integer, String> names = new HashMap<>();

  private Rewrite(Patterns patterns) {
    this.patterns = patterns;
  }

  /**
   * Returns the new conditions, one to a line, or null if it has none that Phreak indexes better.
   */
  public static @Nullable String of(AndDescr conditions, Set<String> globals) {
    Patterns patterns = new Patterns(conditions, globals);
    Rewrite rewrite = new Rewrite(patterns);
    List<Integer> written = IntStream.range(0, patterns.all.size()).boxed().toList();
    long keyedAsWritten =
        written.stream()
            .filter(
                i ->
                    patterns.constraints.stream()
                        .anyMatch(c -> c.pattern() == i && isKeyAsWritten(c)))
            .count();
    List<Integer> best = List.of();
    // The best start is the pattern that most keys lead from, and of those the last, in which the
    // author will have written them.
    for (int first :
        written.stream()
            .sorted(Comparator.comparingLong(rewrite::keysFrom).thenComparingInt(i -> i).reversed())
            .toList()) {
      List<Integer> order = rewrite.startingAt(first);
      best = order != null && rewrite.keyed(order) > rewrite.keyed(best) ? order : best;
    }
    boolean inPlace =
        patterns.constraints.stream()
            .allMatch(c -> c.link() == null || homeOf(c, written) == c.pattern());
    long keyedInOrder = rewrite.keyed(written);
    if (keyedInOrder > rewrite.keyed(best) || (inPlace && keyedInOrder == rewrite.keyed(best))) {
      best = written;
    }
    Map<String, Link> hidden = patterns.hiddenKeys();
    boolean better = rewrite.keyed(best) > keyedAsWritten;
    return better || !hidden.isEmpty() ? rewrite.text(better ? best : written, hidden) : null;
  }

  private String text(List<Integer> order, Map<String, Link> hidden) {
    // These come first, since they may give a pattern its name.
    List<String> changes =
        hidden.entrySet().stream()
            .map(
                key ->
                    "\n//   %s == %s in place of %s"
                        .formatted(
                            key.getValue().left().path(),
                            qualified(key.getValue().right()),
                            key.getKey()))
            .toList();
    return text(order)
        + patterns.evals.stream().map(eval -> "\n" + eval).collect(Collectors.joining())
        + (patterns.others.isEmpty() ? "" : "\n// Then the other conditions")
        + (changes.isEmpty() ? "" : ", with" + String.join("", changes));
  }

  private static boolean isKeyAsWritten(Constraint constraint) {
    Link link = constraint.link();
    return link == null
        ? constraint.isKey()
        : constraint.text().contains("==")
            && !constraint.text().startsWith("eval(")
            && Stream.of(link.left(), link.right())
                .anyMatch(side -> side.pattern() == constraint.pattern() && side.isIndexable());
  }

  private long keysFrom(int pattern) {
    return IntStream.range(0, patterns.all.size())
        .filter(other -> hasKey(other, List.of(pattern)))
        .count();
  }

  private long keyed(List<Integer> order) {
    return IntStream.range(0, order.size())
        .filter(i -> hasKey(order.get(i), order.subList(0, i)))
        .count();
  }

  private boolean hasKey(int pattern, List<Integer> before) {
    return patterns.constraints.stream()
        .anyMatch(
            constraint -> {
              Link link = constraint.link();
              if (link == null) {
                return constraint.pattern() == pattern
                    && constraint.isKey()
                    && before.containsAll(constraint.needs());
              }
              Link own = link.seenFrom(pattern);
              return own.operator().equals("==")
                  && own.left().pattern() == pattern
                  && own.left().isIndexable()
                  && before.contains(own.right().pattern());
            });
  }

  /**
   * Takes a keyed pattern next where it can. Returns null if the first needs another's variable.
   */
  private @Nullable List<Integer> startingAt(int first) {
    if (!canFollow(first, List.of())) {
      return null;
    }
    List<Integer> order = new ArrayList<>(List.of(first));
    while (order.size() < patterns.all.size()) {
      List<Integer> possible =
          IntStream.range(0, patterns.all.size())
              .filter(i -> !order.contains(i) && canFollow(i, order))
              .boxed()
              .toList();
      order.add(
          possible.stream().filter(i -> hasKey(i, order)).findFirst().orElse(possible.get(0)));
    }
    return order;
  }

  private boolean canFollow(int pattern, List<Integer> before) {
    return patterns.constraints.stream()
        .allMatch(c -> c.pattern() != pattern || c.link() != null || before.containsAll(c.needs()));
  }

  /** A comparison of two patterns belongs in the later one. */
  private static int homeOf(Constraint constraint, List<Integer> order) {
    Link link = constraint.link();
    return link == null
        ? constraint.pattern()
        : order.get(
            Math.max(order.indexOf(link.left().pattern()), order.indexOf(link.right().pattern())));
  }

  private String text(List<Integer> order) {
    Map<Integer, List<String>> constraints = new HashMap<>();
    order.forEach(pattern -> constraints.put(pattern, new ArrayList<>()));
    for (Constraint constraint : patterns.constraints) {
      Link link = constraint.link();
      int home = homeOf(constraint, order);
      Link own = link == null ? null : link.seenFrom(home);
      requireNonNull(constraints.get(home))
          .add(
              own == null
                  ? constraint.text()
                  : own.left().path() + " " + own.operator() + " " + qualified(own.right()));
    }
    return order.stream()
        .map(
            pattern -> {
              String name = names.getOrDefault(pattern, patterns.all.get(pattern).getIdentifier());
              AnnotationDescr watch = patterns.all.get(pattern).getAnnotation(Patterns.WATCH);
              return (name == null ? "" : name + " : ")
                  + patterns.all.get(pattern).getObjectType()
                  + "("
                  + String.join(", ", requireNonNull(constraints.get(pattern)))
                  + ")"
                  + (watch == null ? "" : " @watch(" + watch.getSingleValueAsString() + ")");
            })
        .collect(Collectors.joining("\n"));
  }

  private String qualified(Operand operand) {
    String name = names.computeIfAbsent(operand.pattern(), this::nameFor);
    return operand.path().equals("this") ? name : name + "." + operand.path();
  }

  private String nameFor(int pattern) {
    String name = patterns.all.get(pattern).getIdentifier();
    if (name != null) {
      return name;
    }
    name =
        "$"
            + StringUtils.uncapitalize(
                patterns.all.get(pattern).getObjectType().replaceAll(".*\\.", ""))
            + (pattern + 1);
    while (patterns.isVariable(name)) {
      name += "_";
    }
    return name;
  }
}
