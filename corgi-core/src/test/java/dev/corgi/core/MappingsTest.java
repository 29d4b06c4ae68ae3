package dev.corgi.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Scans that are many enough to earn a mapping, against nested loops. */
class MappingsTest {
  private record Item(int id, long x, long y) {}

  private final Var<Item> a = Var.of(Item.class, "a");
  private final Var<Item> b = Var.of(Item.class, "b");
  private final Var<Item> c = Var.of(Item.class, "c");
  private final WorkingMemory memory = new WorkingMemory();

  private List<Item> insert(int count, IntFunction<Item> item) {
    List<Item> items = IntStream.range(0, count).mapToObj(item).toList();
    memory.insertAll(items);
    return items;
  }

  /** With few values of x, the mapping by x alone is a poor stand-in for that by x and y. */
  @ParameterizedTest
  @ValueSource(ints = {2, 20, 200})
  void twoEqualitiesOfWhichOneHasAMapping(int values) {
    Random random = new Random(values);
    List<Item> items = insert(200, id -> new Item(id, random.nextInt(values), random.nextInt(200)));
    Query query =
        Query.of(a, b, c)
            .where(Constraint.equal(c.get(Item::x), a.get(item -> (long) item.id)))
            .where(Constraint.equal(c.get(Item::y), b.get(item -> (long) item.id)));
    List<List<Item>> expected =
        items.stream()
            .map(it -> List.of(items.get((int) it.x), items.get((int) it.y), it))
            .toList();
    assertThat(memory.stream(query).map(m -> List.of(m.get(a), m.get(b), m.get(c))).toList())
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, -100, Long.MAX_VALUE - 200})
  void narrowBandsWithTiesAtTheirEnds(long lowest) {
    Random random = new Random(1);
    List<Item> items =
        insert(
            600,
            id -> {
              long x = lowest + random.nextInt(201);
              return new Item(id, x, x > Long.MAX_VALUE - 2 ? x : x + 2);
            });
    Attribute<Long> x = b.get(Item::x);
    assertPairs(
        items,
        Query.of(a, b)
            .where(Constraint.greaterOrEqual(x, a.get(Item::x)))
            .where(Constraint.lessOrEqual(x, a.get(Item::y))),
        (one, other) -> other.x >= one.x && other.x <= one.y);
    assertPairs(
        items,
        Query.of(a, b)
            .where(Constraint.greater(x, a.get(Item::x)))
            .where(Constraint.less(x, a.get(Item::y))),
        (one, other) -> other.x > one.x && other.x < one.y);
  }

  private void assertPairs(List<Item> items, Query query, BiPredicate<Item, Item> holds) {
    List<List<Item>> expected = new ArrayList<>();
    for (Item one : items) {
      items.stream()
          .filter(other -> holds.test(one, other))
          .forEach(other -> expected.add(List.of(one, other)));
    }
    assertThat(memory.stream(query).map(m -> List.of(m.get(a), m.get(b))).toList())
        .isNotEmpty()
        .isEqualTo(expected);
  }
}
