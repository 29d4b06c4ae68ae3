package dev.corgi.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Iterator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Aggregates, streams under change, hopeless cliques and mistakes, through the typed API. */
class ApiTest {
  record Order(int id) {}

  record Line(int order, int amount) {}

  private final Var<Order> order = Var.of(Order.class, "order");
  private final Var<Line> line = Var.of(Line.class, "line");
  private final WorkingMemory memory = new WorkingMemory();

  @Test
  void aggregateFollowsItsGroup() {
    Query lines =
        Query.of(line).where(Constraint.equal(line.get(Line::order), order.get(Order::id)));
    Var<Integer> total =
        Var.aggregate("total", lines, Collectors.summingInt(match -> match.get(line).amount()));
    Line large = new Line(1, 90);
    memory.insertAll(List.of(new Order(1), new Order(2), large, new Line(1, 20), new Line(2, 5)));
    try (MatchFeed feed =
        memory.watch(Query.of(order, total).where(total.test(sum -> sum >= 10)))) {
      assertThat(feed.poll().map(match -> match.get(total))).contains(110);
      assertThat(feed.poll()).isEmpty();
      memory.delete(large);
      assertThat(feed.poll().map(match -> match.get(total))).contains(20);
      assertThat(feed.poll()).isEmpty();
    }
  }

  @Test
  void openStreamDropsWhatStopsHoldingAndAddsNothing() {
    Line doomed = new Line(1, 2);
    memory.insertAll(List.of(new Order(1), new Line(1, 1), doomed, new Line(1, 3)));
    Iterator<Match> open = memory.stream(Query.of(order, line)).iterator();
    open.next();
    memory.delete(doomed);
    memory.insert(new Line(1, 4));
    assertThat(open).toIterable().extracting(match -> match.get(line).amount()).containsExactly(3);
  }

  @Test
  void thirtyDifferentAmongTwentyNineIsRefutedWithoutSearch() {
    List<Var<Order>> thirty =
        IntStream.range(0, 30).mapToObj(i -> Var.of(Order.class, "o" + i)).toList();
    Query query = Query.of(thirty).where(Constraint.allDifferent(Order::id, thirty));
    IntStream.range(0, 29).forEach(id -> memory.insert(new Order(id)));
    assertThat(memory.first(query)).isEmpty();
    memory.insert(new Order(29));
    assertThat(memory.first(query)).isPresent();
  }

  @Test
  void countsAndRanksBillionsOfMatches() {
    List<Var<Order>> three =
        IntStream.range(0, 3).mapToObj(i -> Var.of(Order.class, "o" + i)).toList();
    Query rising =
        Query.of(three)
            .where(
                Constraint.less(three.get(0).get(Order::id), three.get(1).get(Order::id)),
                Constraint.less(three.get(1).get(Order::id), three.get(2).get(Order::id)));
    IntStream.range(0, 3000).forEach(id -> memory.insert(new Order(id)));
    Ranking ranking =
        Ranking.by(three.get(0), Order::id)
            .plus(three.get(1), Order::id)
            .minus(three.get(2), Order::id);
    assertThat(memory.count(rising)).isEqualTo(3000L * 2999 * 2998 / 6);
    assertThat(memory.stream(rising, ranking).limit(4).map(ranking::scoreOf))
        .containsExactly(2996L, 2995L, 2995L, 2994L);
    assertThatThrownBy(() -> memory.stream(rising, Ranking.by(line, Line::amount)))
        .hasMessageContaining("line");
    assertThatThrownBy(
            () ->
                memory.stream(rising, Ranking.by(three.get(0), any -> Long.MAX_VALUE)).findFirst())
        .hasMessageContaining("2^53");
  }

  @Test
  void mistakesAreNamed() {
    assertThatThrownBy(() -> memory.first(Query.of(order).where(line.test(any -> true))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("[line]");
    assertThatThrownBy(() -> memory.update(new Order(1))).hasMessageContaining("Insert it first");
  }
}
