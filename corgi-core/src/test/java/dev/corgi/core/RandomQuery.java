package dev.corgi.core;

import static dev.corgi.core.Constraint.*;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;

/** A random query, and the same query as nested loops. */
final class RandomQuery {
  static final class Item {
    final int id;
    final int kind;
    Integer[] values;

    Item(int id, int kind, Integer[] values) {
      this.id = id;
      this.kind = kind;
      this.values = values;
    }

    @Override
    public String toString() {
      return "#" + id + "/" + kind + Arrays.toString(values);
    }
  }

  private static final List<Function<Item, Integer>> FIELDS =
      List.of(item -> item.values[0], item -> item.values[1]);

  final List<Var<Item>> variables = new ArrayList<>();
  final StringBuilder text = new StringBuilder();
  Query query;
  private final List<Integer> kinds = new ArrayList<>();
  private final List<List<BiPredicate<Map<Var<?>, Item>, List<Item>>>> checks = new ArrayList<>();
  private final Random random;

  RandomQuery(Random random, List<Var<Item>> outer, int size, int nesting) {
    this(random, outer, size, nesting, false);
  }

  RandomQuery(Random random, List<Var<Item>> outer, int size, int nesting, boolean alternatives) {
    this.random = random;
    List<Var<Item>> known = new ArrayList<>(outer);
    List<Constraint> constraints = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      Var<Item> own = Var.of(Item.class, "v" + known.size());
      int kind = random.nextInt(3);
      variables.add(own);
      kinds.add(kind);
      checks.add(new ArrayList<>());
      text.append(" ").append(own).append(":").append(kind);
      constraints.add(own.test(item -> item.kind == kind));
      for (int n = known.isEmpty() ? 0 : random.nextInt(3); n > 0; n--) {
        constraints.add(relation(own, pick(known), pick(known)));
      }
      known.add(own);
      if (nesting > 0 && random.nextInt(4) == 0) {
        constraints.add(group(known, nesting));
      }
      if (alternatives && random.nextInt(3) == 0) {
        constraints.add(either(known, nesting));
      }
    }
    query = Query.of(variables).where(constraints.toArray(Constraint[]::new));
  }

  private Constraint relation(Var<Item> own, Var<Item> other, Var<Item> third) {
    int f = random.nextInt(2);
    int g = random.nextInt(2);
    Attribute<Integer> left = own.get(FIELDS.get(f));
    Attribute<Integer> right = other.get(FIELDS.get(g));
    int choice = random.nextInt(11);
    text.append(" [%s.%d op%d %s.%d %s]".formatted(own, f, choice, other, g, third));
    if (choice == 10) {
      Predicate<List<Item>> test =
          items -> items.stream().mapToInt(i -> Objects.hashCode(i.values[f])).sum() % 3 != 0;
      check((row, all) -> test.test(List.of(row.get(own), row.get(other), row.get(third))));
      return test(
          List.of(own, other, third),
          m -> test.test(List.of(m.get(own), m.get(other), m.get(third))));
    }
    BiPredicate<Integer, Integer> holds =
        switch (choice) {
          case 0, 1, 2 -> Objects::equals;
          case 3, 4 -> (a, b) -> !Objects.equals(a, b);
          case 5 -> (a, b) -> a != null && b != null && a < b;
          case 6 -> (a, b) -> a != null && b != null && a >= b;
          case 7 -> (a, b) -> a != null && b != null && a > b;
          default -> (a, b) -> Objects.hash(a, b) % 3 == 0;
        };
    check((row, all) -> holds.test(row.get(own).values[f], row.get(other).values[g]));
    return switch (choice) {
      case 0, 1, 2 -> equal(left, right);
      case 3, 4 -> notEqual(right, left);
      case 5 -> less(left, right);
      case 6 -> lessOrEqual(right, left);
      case 7 -> greater(left, right);
      default -> test(own, other, (a, b) -> holds.test(a.values[f], b.values[g]));
    };
  }

  /** Returns {@code a or (b and c)}, whose parts are relations, constants or groups. */
  private Constraint either(List<Var<Item>> known, int nesting) {
    text.append(" or{");
    Constraint[] parts = new Constraint[3];
    Arrays.setAll(
        parts,
        i ->
            switch (random.nextInt(nesting > 0 ? 5 : 4)) {
              case 0, 1 -> relation(known.get(known.size() - 1), pick(known), pick(known));
              case 2, 3 -> withConstant(known.get(known.size() - 1));
              default -> group(known, nesting);
            });
    text.append("}");
    var own = checks.get(checks.size() - 1);
    var last = own.subList(own.size() - 3, own.size());
    var any = last.get(0).or(last.get(1).and(last.get(2)));
    last.clear();
    check(any);
    return or(parts[0], and(parts[1], parts[2]));
  }

  private Constraint withConstant(Var<Item> own) {
    int limit = random.nextInt(4);
    text.append(" [%d < %s.0]".formatted(limit, own));
    check((row, all) -> row.get(own).values[0] != null && limit < row.get(own).values[0]);
    return less(Attribute.constant(limit), own.get(FIELDS.get(0)));
  }

  private Constraint group(List<Var<Item>> known, int nesting) {
    RandomQuery group = new RandomQuery(random, known, 1 + random.nextInt(4) / 3, nesting - 1);
    boolean negated = random.nextBoolean();
    text.append(negated ? " not(" : " exists(").append(group.text).append(")");
    check((row, all) -> group.loop(0, new HashMap<>(row), all, match -> true) != negated);
    return negated ? not(group.query) : exists(group.query);
  }

  private void check(BiPredicate<Map<Var<?>, Item>, List<Item>> check) {
    checks.get(checks.size() - 1).add(check);
  }

  private Var<Item> pick(List<Var<Item>> known) {
    return known.get(random.nextInt(known.size()));
  }

  /** Lists all matches in the order of the facts. */
  List<List<Item>> matches(List<Item> facts) {
    List<List<Item>> matches = new ArrayList<>();
    loop(0, new HashMap<>(), facts, row -> !matches.add(variables.stream().map(row::get).toList()));
    return matches;
  }

  List<Item> items(Match match) {
    return variables.stream().map(match::get).toList();
  }

  private boolean loop(
      int index, Map<Var<?>, Item> row, List<Item> facts, Predicate<Map<Var<?>, Item>> stop) {
    if (index == variables.size()) {
      return stop.test(row);
    }
    for (Item item : facts) {
      row.put(variables.get(index), item);
      if (item.kind == kinds.get(index)
          && checks.get(index).stream().allMatch(check -> check.test(row, facts))
          && loop(index + 1, row, facts, stop)) {
        return true;
      }
    }
    return false;
  }
}
