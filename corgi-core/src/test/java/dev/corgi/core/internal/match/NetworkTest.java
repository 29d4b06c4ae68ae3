package dev.corgi.core.internal.match;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.core.internal.graph.Policy;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Tuning;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Random rules and edits, on stored rows against nested loops, and searched against stored rows.
 * {@code -Dnetwork.from} and {@code -Dnetwork.seeds} choose other seeds.
 */
class NetworkTest {
  private static final int FROM = Integer.getInteger("network.from", 0);
  private static final int SEEDS = Integer.getInteger("network.seeds", 600);

  /** Each takes a replay or a compaction that the usual seeds do not. */
  private static final int[] RARE_SEEDS = {8144, 8885};

  private static final Policy STORED = policy(Integer.MAX_VALUE, Tuning.AS_SMALL);

  /** The fourth searches whatever it can, but begins with no lazy batch. */
  private static final List<Policy> SEARCHING =
      List.of(
          policy(1, Tuning.AS_LARGE),
          policy(2, Tuning.DEFAULT),
          policy(10_000, Tuning.AS_LARGE),
          policy(6, new Tuning(Integer.MAX_VALUE, 8, 2, 1, 2, 8, 0)));

  private static Policy policy(int lookahead, Tuning tuning) {
    return new Policy(lookahead, lookahead == 1 ? 1 << 12 : 1 << 20, true, false, tuning);
  }

  @Test
  void storedRowsAreThoseOfNestedLoops() {
    for (int seed = FROM; seed < FROM + SEEDS; seed++) {
      Script script =
          new Script(
                  seed, new Policy(Integer.MAX_VALUE, 0, true, true, Tuning.AS_SMALL), false, false)
              .run();
      for (int rule = 0; rule < script.matchers.size(); rule++) {
        List<StagedTuple> stored = script.matchers.get(rule).matches().list();
        List<Row> expected =
            RandomRules.matches(script.rules.rules.get(rule).steps(), null, script.session.facts);
        assertThat(stored.stream().map(Script::show).sorted().toList())
            .as("seed %d, rule %d", seed, rule)
            .isEqualTo(expected.stream().map(Script::show).sorted().toList());
        stored.forEach(NetworkTest::checkLists);
      }
    }
  }

  /**
   * Every part of a match is settled, listed by its node, and a child of its prefix and its fact.
   */
  private static void checkLists(StagedTuple match) {
    for (Row row = match; row.parent() instanceof BetaTuple prefix; row = prefix) {
      assertThat(prefix.isStaged()).isFalse();
      assertThat(prefix.chain().isEmpty()).isFalse();
      assertThat(
              Stream.iterate(prefix.chain().first(), Objects::nonNull, StagedTuple::next)
                  .anyMatch(tuple -> tuple == prefix))
          .isTrue();
      for (BetaTuple child = prefix.firstChild(); child != null; child = child.nextOfPrefix()) {
        assertThat(child.prefix()).isSameAs(prefix);
      }
      if (row.value() instanceof Fact) {
        StagedTuple fact = ((BetaTuple) row).fact();
        assertThat(
                Stream.iterate(fact.firstChild(), Objects::nonNull, BetaTuple::nextOfFact)
                    .filter(child -> child.prefix() == prefix)
                    .count())
            .isEqualTo(1);
      }
    }
  }

  @ParameterizedTest(name = "any order {0}, unannounced changes {1}")
  @CsvSource({"false, false", "false, true", "true, false", "true, true"})
  void searchingChangesNoTrace(boolean anyOrder, boolean silent) {
    int searched = 0;
    for (int seed :
        IntStream.concat(IntStream.range(FROM, FROM + SEEDS), IntStream.of(RARE_SEEDS)).toArray()) {
      Script stored = new Script(seed, STORED, anyOrder, silent).run();
      assertThat(stored.searched).isZero();
      for (Policy policy : SEARCHING) {
        Script script = new Script(seed, policy, anyOrder, silent).run();
        searched += script.searched;
        int at = Arrays.mismatch(script.trace.toArray(), stored.trace.toArray());
        assertThat(at < 0 ? List.of() : around(script, at))
            .as("seed %d under %s:%s", seed, policy, script.rules)
            .isEqualTo(at < 0 ? List.of() : around(stored, at));
      }
    }
    assertThat(searched).as("evaluations that were searched").isGreaterThan(5 * SEEDS);
  }

  private static List<String> around(Script script, int line) {
    return script.trace.subList(Math.max(0, line - 20), Math.min(script.trace.size(), line + 2));
  }
}
