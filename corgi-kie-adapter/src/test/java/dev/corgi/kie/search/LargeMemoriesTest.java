package dev.corgi.kie.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThatCode;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Interrupter;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.internal.conf.IndexLeftBetaMemoryOption;
import org.kie.internal.conf.IndexRightBetaMemoryOption;

/**
 * Random rules on enough facts for indexes, routes, shortlists and pruning to meet, which the
 * programs of {@code DifferentialTest} are too small for. {@code -Dlarge.rules} and {@code
 * -Dlarge.from} choose the seeds. About one in 500 shows a fault of Phreak's own, so hold a failure
 * against a new session of the same facts first.
 */
class LargeMemoriesTest {
  private static final int FACTS = 90;
  private static final int ROUNDS = 120;
  private static final int MAX_FIRINGS = 30_000;

  static IntStream seeds() {
    int from = Integer.getInteger("large.from", 0);
    return IntStream.range(from, from + Integer.getInteger("large.rules", 30));
  }

  static IntStream fewerSeeds() {
    return seeds().limit(2 * seeds().count() / 3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void firesAsPhreak(int seed) {
    compare(seed, false);
  }

  /** Firings are compared where no change comes between a halt and the rest of its work. */
  @ParameterizedTest
  @MethodSource("fewerSeeds")
  void haltsLoseAndDoubleNothing(int seed) {
    compare(seed % 2 == 0 ? 3 * seed : 3 * seed + 2, true);
  }

  private static void compare(int seed, boolean halts) {
    // Logical facts are the matches that hold, so they show a cancellation that is missed.
    String rules =
        new LargeRules(seed).write(seed % 3 == 2 ? "insertLogical(%s);" : "log.add(%s);");
    KieBase base = (seed % 10 == 9 ? Compiler.MODEL : Compiler.CLASSIC).build(Twins.HEADER + rules);
    // Phreak's range index can loop for ever once a key has changed.
    KieBase unindexed =
        Twins.build(rules, IndexLeftBetaMemoryOption.NO, IndexRightBetaMemoryOption.NO);
    Script expected = new Script(seed, false);
    Script actual = new Script(seed, halts);
    assumeThatCode(() -> Twins.run(unindexed, Sessions.PHREAK, expected))
        .doesNotThrowAnyException();
    Twins.onCorgi(base, Sessions.CORGI, actual);
    for (int i = 0; i < Math.min(expected.drains.size(), actual.drains.size()); i++) {
      Set<String> early = new HashSet<>(expected.drains.get(i).early());
      early.addAll(actual.drains.get(i).early());
      assertThat(actual.drains.get(i).without(early))
          .as("seed %d, drain %d: %s", seed, i, rules)
          .isEqualTo(expected.drains.get(i).without(early));
    }
  }

  /**
   * The firings that emptied the agenda, and the early ones before them. Which matches fire early
   * follows from an order that the contract leaves open.
   */
  private record Drain(List<String> early, List<String> firings) {
    List<String> without(Set<String> matches) {
      return firings.stream().filter(match -> !matches.contains(match)).sorted().toList();
    }
  }

  /** Mostly changes the Cs, and now and then the As and Bs. */
  private static final class Script implements BiConsumer<KieSession, List<String>> {
    final List<Drain> drains = new ArrayList<>();
    private final Random random;
    private final int roundsPerDrain;

    private final Random haltPoints;
    private Interrupter interrupter;

    Script(int seed, boolean halts) {
      haltPoints = halts ? new Random(seed) : null;
      random = new Random(seed * 7919L);
      roundsPerDrain = seed % 3 == 0 ? 1 : 6;
    }

    @Override
    public void accept(KieSession session, List<String> log) {
      interrupter = haltPoints == null ? null : new Interrupter(session);
      List<Fact> many = new ArrayList<>();
      for (int id = 0; id < FACTS; id++) {
        many.add(new Fact.A(id, random.nextInt(FACTS)));
        many.add(new Fact.B(id, random.nextInt(FACTS)));
      }
      many.forEach(session::insert);
      List<Fact> few = new ArrayList<>();
      for (int count = random.nextInt(4) == 0 ? 40 : 3; count > 0; count--) {
        few.add(new Fact.C(random.nextInt(FACTS), random.nextInt(FACTS)));
      }
      for (int round = 1, fired = 0; round <= ROUNDS && fired < MAX_FIRINGS; round++) {
        for (int changes = random.nextInt(20) == 0 ? 20 : 1; changes > 0; changes--) {
          change(session, few, random);
          if (random.nextInt(4) == 0) {
            change(session, many, random);
          }
        }
        if (round % roundsPerDrain == 0) {
          fired += drain(session, log);
        } else if (interrupter != null) {
          interrupter.fireFor(haltPoint());
        } else {
          fired += session.fireAllRules(2);
        }
      }
    }

    private long haltPoint() {
      return 1 + haltPoints.nextInt(1 << haltPoints.nextInt(11));
    }

    private int drain(KieSession session, List<String> log) {
      List<String> early = List.copyOf(log);
      log.clear();
      for (int halts = 0; interrupter != null && halts < 3; halts++) {
        interrupter.fireFor(haltPoint());
      }
      session.fireAllRules();
      session.getObjects(String.class::isInstance).forEach(fact -> log.add((String) fact));
      drains.add(new Drain(early, List.copyOf(log)));
      log.clear();
      return drains.get(drains.size() - 1).firings().size();
    }
  }

  private static void change(KieSession session, List<Fact> facts, Random random) {
    Fact fact = facts.get(random.nextInt(facts.size()));
    FactHandle handle = session.getFactHandle(fact);
    if (handle == null) {
      session.insert(fact);
    } else if (random.nextBoolean()) {
      session.delete(handle);
    } else {
      fact.setX(random.nextInt(FACTS));
      session.update(handle, fact);
    }
  }
}
