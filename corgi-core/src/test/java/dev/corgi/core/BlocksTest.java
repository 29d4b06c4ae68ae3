package dev.corgi.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Keys that are tested 64 at a time, with the values on which arithmetic on their bits could err.
 */
class BlocksTest {
  private static final long[] NUMBERS = {
    Long.MIN_VALUE, Long.MIN_VALUE + 1, -1, 0, 1, Long.MAX_VALUE - 1, Long.MAX_VALUE
  };

  /** Two have one hash, and two have the hash 0. */
  private static final List<String> TEXTS = Arrays.asList("Aa", "BB", "", null, "C");

  private record Item(int id, long number, String text) {}

  private final Var<Item> first = Var.of(Item.class, "first");
  private final Var<Item> second = Var.of(Item.class, "second");

  private <V> void assertAgrees(
      Function<Item, V> key,
      BiFunction<Attribute<V>, Attribute<V>, Constraint> relation,
      BiPredicate<V, V> holds) {
    Random random = new Random(1);
    List<Item> items =
        IntStream.range(0, 150)
            .mapToObj(
                id ->
                    new Item(
                        id,
                        NUMBERS[random.nextInt(NUMBERS.length)],
                        TEXTS.get(random.nextInt(TEXTS.size()))))
            .toList();
    WorkingMemory memory = new WorkingMemory();
    memory.insertAll(items);
    Query query = Query.of(first, second).where(relation.apply(second.get(key), first.get(key)));

    List<List<Item>> expected =
        items.stream()
            .flatMap(
                one ->
                    items.stream()
                        .filter(other -> holds.test(key.apply(other), key.apply(one)))
                        .map(other -> List.of(one, other)))
            .toList();
    assertThat(memory.stream(query).map(m -> List.of(m.get(first), m.get(second))).toList())
        .isNotEmpty()
        .isEqualTo(expected);
  }

  @Test
  void ordersOfNumbersWhoseDifferenceOverflows() {
    assertAgrees(Item::number, Constraint::less, (own, other) -> own < other);
    assertAgrees(Item::number, Constraint::lessOrEqual, (own, other) -> own <= other);
    assertAgrees(Item::number, Constraint::greater, (own, other) -> own > other);
    assertAgrees(Item::number, Constraint::greaterOrEqual, (own, other) -> own >= other);
  }

  @Test
  void textsWhoseHashesCollide() {
    assertAgrees(Item::text, Constraint::equal, Objects::equals);
    assertAgrees(Item::text, Constraint::notEqual, (own, other) -> !Objects.equals(own, other));
    assertAgrees(
        Item::text,
        Constraint::less,
        (own, other) -> own != null && other != null && own.compareTo(other) < 0);
  }
}
