package dev.corgi.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.core.RandomQuery.Item;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random graphs under random edits, against nested loops. */
class RandomEditsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 250);

  private final List<Item> facts = new ArrayList<>();
  private final Set<Item> touched = new HashSet<>();
  private Random random;
  private WorkingMemory memory;
  private RandomQuery rule;
  private int range;
  private int nextId;

  private void begin(int seed) {
    random = new Random(seed);
    memory = new WorkingMemory();
    int size = 1 + random.nextInt(4);
    rule = new RandomQuery(random, List.of(), size, 2, size < 4 && seed % 2 == 0);
    range = 2 + random.nextInt(random.nextBoolean() ? 4 : 30);
    facts.clear();
    for (int n = random.nextInt(size <= 2 ? 120 : size == 3 ? 60 : 30); n > 0; n--) {
      insert();
    }
  }

  @Test
  void streamsGiveEveryMatchInOrder() {
    for (int seed = 0; seed < SEEDS; seed++) {
      begin(seed);
      for (int round = 0; round < 4; round++) {
        try (Stream<Match> matches = memory.stream(rule.query)) {
          assertThat(matches.map(rule::items).toList())
              .as("seed %d:%s", seed, rule.text)
              .containsExactlyElementsOf(rule.matches(facts));
        }
        edit();
      }
    }
  }

  @Test
  void firstIsTheSameWithAndWithoutIndexes() {
    int byLoops = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      begin(seed);
      for (int round = 0; round < 3; round++) {
        Optional<Match> first = memory.first(rule.query.where());
        assertThat(first.map(rule::items))
            .as("seed %d:%s", seed, rule.text)
            .isEqualTo(rule.matches(facts).stream().findFirst());
        assertThat(first).isEqualTo(memory.stream(rule.query).findFirst());
        Facts all = new Facts();
        facts.forEach(item -> all.changed(new WorkingMemory.Fact(item)));
        NestedLoops.Answer answer = NestedLoops.first(rule.query, all, 100_000, Deadline.NONE);
        if (answer != null) {
          byLoops++;
          assertThat(answer.first()).isEqualTo(first);
        }
        edit();
      }
    }
    assertThat(byLoops).isGreaterThan(2 * SEEDS);
  }

  @Test
  void countsAndRankingsAgreeWithNestedLoops() {
    for (int seed = 0; seed < SEEDS; seed++) {
      begin(seed);
      Ranking ranking = Ranking.by(rule.variables.get(0), item -> item.id % 3);
      for (Var<Item> variable : rule.variables.subList(1, rule.variables.size())) {
        ranking = ranking.minus(variable, item -> item.id % 4);
      }
      Comparator<List<Item>> highestFirst =
          Comparator.comparingInt(
              match ->
                  match.stream().skip(1).mapToInt(item -> item.id % 4).sum() - match.get(0).id % 3);
      for (int round = 0; round < 3; round++) {
        List<List<Item>> all = rule.matches(facts);
        assertThat(memory.count(rule.query))
            .as("seed %d:%s", seed, rule.text)
            .isEqualTo(all.size());
        Iterator<Match> ranked = memory.stream(rule.query, ranking).iterator();
        for (List<Item> expected : all.stream().sorted(highestFirst).limit(30).toList()) {
          assertThat(rule.items(ranked.next()))
              .as("seed %d:%s", seed, rule.text)
              .isEqualTo(expected);
        }
        edit();
        Set<List<Item>> lasting = new HashSet<>(rule.matches(facts));
        for (int n = 0; n < 10 && ranked.hasNext(); n++) {
          assertThat(lasting.remove(rule.items(ranked.next())))
              .as("seed %d:%s", seed, rule.text)
              .isTrue();
        }
      }
    }
  }

  @Test
  void feedsDeliverEachMatchOncePerChangeWhileIteratorsAreOpen() {
    for (int seed = 0; seed < SEEDS; seed++) {
      begin(seed);
      MatchFeed feed = memory.watch(rule.query);
      Set<List<Item>> before = Set.of();
      Set<List<Item>> due = new HashSet<>();
      for (int round = 0; round < 12; round++) {
        Set<List<Item>> now = new HashSet<>(rule.matches(facts));
        due.retainAll(now);
        for (List<Item> match : now) {
          if (!before.contains(match) || !Collections.disjoint(match, touched)) {
            due.add(match);
          }
        }
        before = now;
        for (int polls = round % 6 == 5 ? Integer.MAX_VALUE : 1 + random.nextInt(5);
            polls > 0;
            polls--) {
          List<Item> match = feed.poll().map(rule::items).orElse(null);
          assertThat(match == null ? due.isEmpty() : due.remove(match))
              .as("seed %d, round %d:%s gave %s", seed, round, rule.text, match)
              .isTrue();
          if (match == null) {
            break;
          }
        }
        edit();
      }
    }
  }

  private void edit() {
    touched.clear();
    Item again = facts.isEmpty() ? null : facts.get(facts.size() - 1);
    for (int n = 1 + random.nextInt(random.nextInt(4) == 0 ? 12 : 2); n > 0; n--) {
      int choice = random.nextInt(6);
      if (choice == 0 || facts.isEmpty()) {
        insert();
      } else if (choice == 1) {
        memory.delete(facts.remove(random.nextInt(facts.size())));
      } else {
        Item item =
            choice < 4 && facts.contains(again) ? again : facts.get(random.nextInt(facts.size()));
        if (choice % 2 == 0) {
          item.values[random.nextInt(2)] = value();
        }
        facts.remove(item);
        facts.add(item);
        touched.add(item);
        memory.update(item);
      }
    }
  }

  private void insert() {
    Item item = new Item(nextId++, random.nextInt(3), new Integer[] {value(), value()});
    facts.add(item);
    memory.insert(item);
  }

  private Integer value() {
    return random.nextInt(15) == 0 ? null : Integer.valueOf(random.nextInt(range));
  }
}
