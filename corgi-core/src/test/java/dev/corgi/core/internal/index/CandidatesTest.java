package dev.corgi.core.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.JoinKeys;
import dev.corgi.core.internal.graph.Key;
import dev.corgi.core.internal.graph.KeyValue;
import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Relation;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Tuning;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Random relations over some hundred rows, against nested loops. */
class CandidatesTest {
  private static final int FIELDS = 3;
  private static final Environment ENVIRONMENT =
      new Environment("", new Policy(1, 0, true, false, Tuning.AS_LARGE), () -> false);

  /** The first field is a number, the second a string, and the third a number or null. */
  private record Field(int index) implements Key {
    @Override
    public void read(Row row, KeyValue out) {
      int value = ((int[]) row.value())[index];
      if (index == 1) {
        out.setOrdered("k" + value);
      } else {
        out.set(
            value == 0 && index == 2 ? 0 : value - 5,
            value == 0 && index == 2 ? KeyValue.NULL : null);
      }
    }
  }

  private static StagedTuple row(Random random, int range) {
    return new StagedTuple(null, 0, random.ints(FIELDS, 0, range).toArray(), null);
  }

  private static List<Relation> relations(Random random) {
    return IntStream.range(0, 1 + random.nextInt(4))
        .mapToObj(
            i -> {
              int own = random.nextInt(FIELDS);
              return new Relation(
                  new Field(own),
                  Operator.values()[random.nextInt(6)],
                  new Field(own == 1 ? 1 : 2 * random.nextInt(2)),
                  false);
            })
        .toList();
  }

  private static boolean holds(List<Relation> relations, Row prefix, Row fact) {
    KeyValue own = new KeyValue();
    KeyValue other = new KeyValue();
    return relations.stream()
        .allMatch(
            relation -> {
              relation.own().read(fact, own);
              relation.other().read(prefix, other);
              return KeyValue.holds(
                  own.bits(), own.object(), relation.operator(), other.bits(), other.object());
            });
  }

  @Test
  void givesJustThoseThatMeetAnAlternativeInTheirOrder() {
    int found = 0;
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(new SplittableRandom(seed).nextLong());
      int range = 2 + random.nextInt(40);
      StagedTuple[] rows =
          Stream.generate(() -> row(random, range))
              .limit(random.nextInt(400))
              .toArray(StagedTuple[]::new);
      List<List<Relation>> alternatives =
          Stream.generate(() -> relations(random)).limit(1 + random.nextInt(2)).toList();
      boolean ofFacts = random.nextBoolean();
      Candidates index =
          new Candidates(
              new JoinKeys(alternatives, List.of(), List.of(), null, List.of()),
              rows,
              ofFacts,
              true,
              ENVIRONMENT);
      for (int probes = 0; probes < 10; probes++) {
        Row probe = row(random, range + 1);
        int first = random.nextBoolean() ? 0 : random.nextInt(rows.length + 1);
        assertThat(index.open(probe, first, false)).isTrue();
        List<StagedTuple> given = Stream.generate(index::next).takeWhile(Objects::nonNull).toList();
        assertThat(given)
            .as("seed %d", seed)
            .isEqualTo(
                Arrays.stream(rows)
                    .skip(first)
                    .filter(
                        row ->
                            alternatives.stream()
                                .anyMatch(
                                    one ->
                                        ofFacts ? holds(one, probe, row) : holds(one, row, probe)))
                    .toList());
        found += given.size();
      }
    }
    assertThat(found).isGreaterThan(10_000);
  }
}
