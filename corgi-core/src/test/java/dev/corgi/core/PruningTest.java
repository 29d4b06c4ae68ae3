package dev.corgi.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.core.internal.search.Survey;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On a graph without a cycle, pruning keeps exactly the facts that are in some match. */
class PruningTest {
  private static final class Item {
    private final int kind;
    private int x;
    private int y;

    Item(int kind, Random random) {
      this.kind = kind;
      change(random);
    }

    void change(Random random) {
      x = random.nextInt(12);
      y = random.nextInt(12);
    }
  }

  private record Edge(int from, int to, BiPredicate<Item, Item> holds) {}

  @ParameterizedTest
  @ValueSource(strings = {"", "ORDER-", "\u8000"})
  void rangesAndMinimaOfTextsFollowEdits(String prefix) {
    record Code(int id, String text) {}
    Var<Code> a = Var.of(Code.class, "a");
    Var<Code> b = Var.of(Code.class, "b");
    Function<Code, String> text = Code::text;
    Query equalTexts =
        Query.of(a, b)
            .where(
                Constraint.lessOrEqual(a.get(text), b.get(text)),
                Constraint.lessOrEqual(b.get(text), a.get(text)));
    Query greatest =
        Query.of(a)
            .where(Constraint.not(Query.of(b).where(Constraint.greater(b.get(text), a.get(text)))));
    Random random = new Random(1);
    WorkingMemory memory = new WorkingMemory();
    List<Code> codes = new ArrayList<>();
    for (int round = 0; round < 12; round++) {
      for (int i = 0; i < 40; i++) {
        int number = random.nextInt(200);
        codes.add(new Code(40 * round + i, prefix + (number == 0 ? "" : number)));
        memory.insert(codes.get(codes.size() - 1));
      }
      codes.sort(Comparator.comparing(text));
      memory.delete(codes.remove(codes.size() - 1));
      memory.delete(codes.remove(random.nextInt(codes.size())));
      Map<String, List<Code>> byText = codes.stream().collect(Collectors.groupingBy(text));
      assertThat(memory.stream(equalTexts).count())
          .isEqualTo(
              byText.values().stream().mapToLong(same -> (long) same.size() * same.size()).sum());
      assertThat(memory.stream(greatest).map(match -> match.get(a)))
          .containsExactlyInAnyOrderElementsOf(byText.get(codes.get(codes.size() - 1).text()));
    }
  }

  @Test
  void minimumFollowsKeysThatChangeInPlace() {
    Var<Date> a = Var.of(Date.class, "a");
    Var<Date> b = Var.of(Date.class, "b");
    Function<Date, Date> itself = date -> date;
    Query least =
        Query.of(a)
            .where(
                Constraint.not(Query.of(b).where(Constraint.less(b.get(itself), a.get(itself)))));
    Random random = new Random(1);
    List<Date> dates = Stream.generate(() -> new Date(random.nextLong())).limit(40).toList();
    WorkingMemory memory = new WorkingMemory();
    memory.insertAll(dates);
    for (int round = 0; round < 300; round++) {
      Date changed = round % 2 == 0 ? Collections.min(dates) : dates.get(random.nextInt(40));
      changed.setTime(random.nextLong());
      memory.update(changed);
      assertThat(memory.stream(least).map(match -> match.get(a)))
          .containsExactly(Collections.min(dates));
    }
  }

  @Test
  void isTightOnRandomTreesUnderRandomEdits() {
    int pruned = 0;
    for (int seed = 0; seed < 300; seed++) {
      pruned += check(new Random(seed), seed);
    }
    assertThat(pruned).as("variables that lost some facts but not all").isGreaterThan(500);
  }

  private static int check(Random random, int seed) {
    int size = 2 + random.nextInt(3);
    List<Var<Item>> variables =
        IntStream.range(0, size).mapToObj(i -> Var.of(Item.class, "v" + i)).toList();
    List<Edge> edges = new ArrayList<>();
    Query query = Query.of(variables);
    for (int i = 0; i < size; i++) {
      int kind = i % 3;
      query = query.where(variables.get(i).test(item -> item.kind == kind));
      for (int n = i == 0 ? 0 : 1 + random.nextInt(2),
              parent = random.nextInt(Math.max(i, 1)),
              choice = random.nextInt(5);
          n > 0;
          n--) {
        // Two relations on one pair are both keyed; a truth table stands alone.
        query = query.where(relation(variables, parent, i, choice, n == 2, edges));
        n = choice == 4 ? 0 : n;
        choice = random.nextInt(4);
      }
    }
    WorkingMemory memory = new WorkingMemory();
    List<Item> facts = new ArrayList<>();
    int pruned = 0;
    for (int round = 0; round < 5; round++) {
      for (int edit = round == 0 ? 36 : 6; edit > 0; edit--) {
        edit(memory, facts, round == 0 ? 0 : random.nextInt(3), random);
      }
      List<Set<Item>> used = Stream.<Set<Item>>generate(HashSet::new).limit(size).toList();
      loop(new ArrayList<>(), facts, edges, used);
      View view = memory.viewOf(query);
      view.catchUp();
      Survey survey = Survey.of(view.world);
      assertThat(survey.emptiedBy() != null).as("seed %d", seed).isEqualTo(used.get(0).isEmpty());
      for (int i = 0; i < size && survey.emptiedBy() == null; i++) {
        assertThat(survey.candidates()[i])
            .as("seed %d, variable %d", seed, i)
            .isEqualTo(used.get(i).size());
        pruned += survey.candidates()[i] < survey.facts()[i] ? 1 : 0;
      }
    }
    return pruned;
  }

  private static Constraint relation(
      List<Var<Item>> variables, int from, int to, int choice, boolean swap, List<Edge> edges) {
    Function<Item, Integer> left = item -> swap ? item.y : item.x;
    Function<Item, Integer> right = item -> swap ? item.x : item.y;
    BiPredicate<Integer, Integer> holds =
        List.<BiPredicate<Integer, Integer>>of(
                Integer::equals,
                (a, b) -> !a.equals(b),
                (a, b) -> a < b,
                (a, b) -> a >= b,
                (a, b) -> (a * b) % 7 == 3)
            .get(choice);
    Edge edge = new Edge(from, to, (a, b) -> holds.test(left.apply(a), right.apply(b)));
    edges.add(edge);
    Attribute<Integer> a = variables.get(from).get(left);
    Attribute<Integer> b = variables.get(to).get(right);
    return List.of(
            Constraint.equal(a, b),
            Constraint.notEqual(a, b),
            Constraint.less(a, b),
            Constraint.greaterOrEqual(a, b),
            Constraint.test(variables.get(from), variables.get(to), edge.holds))
        .get(choice);
  }

  private static void edit(WorkingMemory memory, List<Item> facts, int kind, Random random) {
    if (kind == 0) {
      facts.add(new Item(random.nextInt(3), random));
      memory.insert(facts.get(facts.size() - 1));
    } else if (kind == 1) {
      memory.delete(facts.remove(random.nextInt(facts.size())));
    } else {
      Item item = facts.get(random.nextInt(facts.size()));
      item.change(random);
      memory.update(item);
    }
  }

  private static void loop(
      List<Item> row, List<Item> facts, List<Edge> edges, List<Set<Item>> used) {
    int position = row.size();
    if (position == used.size()) {
      IntStream.range(0, position).forEach(i -> used.get(i).add(row.get(i)));
      return;
    }
    for (Item item : facts) {
      if (item.kind == position % 3
          && edges.stream()
              .allMatch(edge -> edge.to != position || edge.holds.test(row.get(edge.from), item))) {
        row.add(item);
        loop(row, facts, edges, used);
        row.remove(position);
      }
    }
  }
}
