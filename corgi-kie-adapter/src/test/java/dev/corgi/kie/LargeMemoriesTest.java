package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Random rules on enough facts for indexes, routes, shortlists and pruning to meet, which the
 * programs of {@code DifferentialTest} are too small for. {@code -Dlarge.rules} and {@code
 * -Dlarge.from} choose the seeds.
 */
class LargeMemoriesTest {
  private static final int FACTS = 90;
  private static final int ROUNDS = 120;
  private static final int MAX_FIRINGS = 30_000;

  static IntStream seeds() {
    int from = Integer.getInteger("large.from", 0);
    return IntStream.range(from, from + Integer.getInteger("large.rules", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void firesAsPhreak(int seed) {
    String conditions = new Conditions(new Random(seed * 7919L)).write();
    KieBase base = Twins.build(Twins.rule("r", conditions));
    List<String> expected = Twins.run(base, Sessions.PHREAK, edits(seed));
    List<String> actual =
        Twins.run(
            base, Sessions.CORGI, edits(seed).andThen((s, log) -> Sessions.assertPhreakIsEmpty(s)));
    assertThat(actual).as("seed %d: %s", seed, conditions).isEqualTo(expected);
  }

  /** Writes two variables over many facts, what thins their pairs out, and a step over the Cs. */
  private record Conditions(Random random) {
    String write() {
      return switch (random.nextInt(4)) {
        case 0 ->
            "$a : A(id < 2) $b : B(id == $a.id) "
                + pick("not (%s)", "exists (%s)", "accumulate(%s; $n : count(1); $n %% 2 == 1)")
                    .formatted(String.join(" and ", chain("$p", "$q", pick("", "", "$a"))));
        default -> String.join(" ", chain("$a", "$b", ""));
      };
    }

    private List<String> chain(String first, String second, String outer) {
      List<String> steps = new ArrayList<>();
      steps.add(first + " : A(" + some(4, outer) + ")");
      if (random.nextInt(4) == 0) {
        steps.add(group("B", relation(first)));
      }
      steps.add(second + " : B(" + some(2, first) + ")");
      steps.add(
          pick(
              "eval((%s.getId() + %s.getX()) %% 37 == 0)".formatted(first, second),
              "exists A(id == %s.x + %s.x + 60)".formatted(first, second),
              "A(id == %s.id, x == %s.x)".formatted(first, second),
              group("A", relation(first) + ", " + relation(second)),
              group("A", relation(second))));
      List<String> last = new ArrayList<>(List.of(some(2, first), some(2, second), some(2, outer)));
      last.removeIf(String::isEmpty);
      String related = String.join(", ", last);
      steps.add(random.nextInt(3) == 0 ? group("C", related) : "C(" + related + ")");
      return steps;
    }

    private String group(String type, String constraints) {
      return pick(
              "not %s(%s)", "exists %s(%s)", "Long(this == 1) from accumulate(%s(%s), count(1))")
          .formatted(type, constraints);
    }

    private String some(int odds, String variable) {
      return !variable.isEmpty() && random.nextInt(odds) == 0 ? relation(variable) : "";
    }

    private String relation(String variable) {
      return pick(
              "band == %s.band",
              "kind == %s.kind",
              "band == %s.kind",
              "kind == %s.band",
              "x == %s.id",
              "x == %s.x + 1",
              "x > %s.x",
              "id <= %s.x",
              "kind != %s.kind",
              "(x + %s.id) %% 11 == 0")
          .formatted(variable);
    }

    private String pick(String... options) {
      return options[random.nextInt(options.length)];
    }
  }

  /** Mostly changes a few Cs, and now and then the many As and Bs. Logs a digest of each round. */
  private static BiConsumer<KieSession, List<String>> edits(int seed) {
    return (session, log) -> {
      Random random = new Random(seed);
      List<Fact> many = new ArrayList<>();
      for (int id = 0; id < FACTS; id++) {
        many.add(new Fact.A(id, random.nextInt(FACTS)));
        many.add(new Fact.B(id, random.nextInt(FACTS)));
      }
      many.forEach(session::insert);
      List<FactHandle> few = new ArrayList<>();
      for (int round = 0, fired = 0; round < ROUNDS && fired < MAX_FIRINGS; round++) {
        if (few.size() > random.nextInt(3)) {
          session.delete(few.remove(random.nextInt(few.size())));
        } else {
          few.add(session.insert(new Fact.C(random.nextInt(FACTS), random.nextInt(FACTS))));
        }
        if (random.nextInt(4) == 0) {
          change(session, many.get(random.nextInt(many.size())), random);
        }
        fired += session.fireAllRules();
        List<String> firings = log.subList(round, log.size());
        firings.sort(null);
        String digest = round + ": " + firings.size() + " " + firings.hashCode();
        firings.clear();
        log.add(digest);
      }
    };
  }

  private static void change(KieSession session, Fact fact, Random random) {
    FactHandle handle = session.getFactHandle(fact);
    if (handle == null) {
      session.insert(fact);
    } else if (random.nextInt(4) == 0) {
      session.delete(handle);
    } else {
      fact.setX(random.nextInt(FACTS));
      session.update(handle, fact);
    }
  }
}
