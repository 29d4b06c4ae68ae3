package dev.corgi.kie;

import static dev.corgi.kie.Twins.HEADER;
import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/** A classic constraint that is asked often runs as code of our own, and says what Drools says. */
public class HotConstraintsTest {
  // The watch for unannounced changes would call getters too.
  private static final Settings USUAL = Sessions.corgiWith(Map.of("corgi.changes", "announced"));
  private static final Settings HOT =
      Sessions.corgiWith(Map.of("corgi.changes", "announced", "corgi.internal.tuning", "large"));
  private static final String IMPORTS = "import dev.corgi.kie.HotConstraintsTest.Mixed;\n";
  private static final List<String> OPERATORS = List.of("==", "!=", "<", "<=", ">", ">=");

  private static final String INTS = "small $a.small whole $b.whole $whole friend.small";
  private static final String LONGS = "wide $a.wide $wide friend.wide";
  private static final String BOTH = INTS + " " + LONGS;

  public enum Colour {
    RED,
    GREEN {}
  }

  /** Has values of many types, with those among them on which compilers differ. */
  public static class Mixed {
    public final int small;
    int direct;
    boolean broken;
    private final int id;
    private final int whole;
    private final long wide;
    private final Integer boxed;
    private final Double real;
    private final String name;
    private final BigDecimal amount;
    private final Colour colour;
    private Mixed friend = this;

    Mixed(int id, Random random) {
      this.id = id;
      small = random.nextInt(7) - 3;
      whole = pick(random, 0, 1, -1, 2, 5, 70_000, Integer.MAX_VALUE, Integer.MIN_VALUE);
      wide = pick(random, 0L, 1L, -2L, 5L, 1L << 32, 1L << 51, (1L << 53) + 1, 1L << 53);
      boxed = pick(random, null, 0, 1, 2, 5);
      real = pick(random, null, 0.0, -0.0, 1.5, -1.5, -2.0, Double.NaN, Double.NEGATIVE_INFINITY);
      name = pick(random, null, "", "a", "b", "10", "9");
      amount = pick(random, null, BigDecimal.ONE, new BigDecimal("1.0"), BigDecimal.TEN);
      colour = pick(random, null, Colour.RED, Colour.GREEN);
    }

    public int getId() {
      return id;
    }

    public int getWhole() {
      return whole;
    }

    public long getWide() {
      return wide;
    }

    public Integer getBoxed() {
      return boxed;
    }

    public Double getReal() {
      return real;
    }

    public double getPlain() {
      return real == null ? 3 : real;
    }

    public String getName() {
      return name;
    }

    public BigDecimal getAmount() {
      return amount;
    }

    public Colour getColour() {
      return colour;
    }

    public Mixed getFriend() {
      return friend;
    }

    /** Counts the calls that do not come from MVEL. */
    public int getTraced() {
      if (broken) {
        broken = false;
        throw new ArithmeticException("once");
      }
      boolean mvel =
          StackWalker.getInstance()
              .walk(frames -> frames.anyMatch(one -> one.getClassName().contains("mvel")));
      direct += mvel ? 0 : 1;
      return small;
    }

    @Override
    public String toString() {
      return "M" + id;
    }
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Returns a sum or a product of some of a kind of leaves, or of more such in brackets. */
  private static String number(Random random, String[] leaves, int depth, int least) {
    boolean sum = random.nextBoolean();
    StringBuilder text = new StringBuilder();
    for (int left = Math.max(least - 1, random.nextInt(4)); left >= 0; left--) {
      boolean nested = depth > 0 && random.nextInt(4) == 0;
      String leaf =
          text.length() > 0 && random.nextInt(4) == 0
              ? pick(random, "2", "100000")
              : pick(random, leaves);
      text.append(nested ? "(" + number(random, leaves, depth - 1, 2) + ")" : leaf);
      text.append(
          left == 0 ? "" : sum ? pick(random, " + ", " - ") : pick(random, " * ", " % 3 * "));
    }
    return text.toString();
  }

  private static String condition(Random random, int depth) {
    String operator = " " + OPERATORS.get(random.nextInt(OPERATORS.size())) + " ";
    if (depth > 0) {
      return IntStream.range(0, 2 + random.nextInt(2))
          .mapToObj(i -> condition(random, random.nextInt(depth)))
          .collect(Collectors.joining(pick(random, " && ", " || "), "(", ")"));
    } else if (random.nextInt(3) > 0) {
      String[] leaves = pick(random, INTS, INTS, LONGS, BOTH).split(" ");
      return number(random, leaves, 2, 1) + operator + number(random, leaves, 1, 1);
    }
    String property = pick(random, "boxed", "real", "plain", "name", "amount", "colour", "friend");
    return property.equals("colour") || property.equals("friend")
        ? property + " != $a." + property
        : property + operator + "$b." + property;
  }

  private static KieBase build(List<String> constraints, int jitting) {
    String rules =
        IntStream.range(0, constraints.size())
            .mapToObj(
                i ->
                    """
                    rule r%d salience %1$d
                    when $a : Mixed(id < 4, $whole : whole) $b : Mixed(id >= 4, id < 8, $wide : wide)
                      $c : Mixed(%s)
                    then log.add("%2$s " + $a + $b + $c); end
                    """
                        .formatted(i, constraints.get(i)))
            .collect(Collectors.joining());
    return Compiler.CLASSIC.build(
        HEADER + IMPORTS + rules, ConstraintJittingThresholdOption.get(jitting));
  }

  private static List<Mixed> facts(int seed) {
    Random random = new Random(seed);
    List<Mixed> facts = IntStream.range(0, 20).mapToObj(id -> new Mixed(id, random)).toList();
    facts.forEach(fact -> fact.friend = facts.get(random.nextInt(3)));
    return facts;
  }

  /** New prefixes meet old facts, and then new facts old prefixes. */
  private static BiConsumer<KieSession, List<String>> inTwoBatches(List<Mixed> facts) {
    return (session, log) -> {
      facts.subList(0, 14).forEach(session::insert);
      session.fireAllRules();
      facts.subList(14, facts.size()).forEach(session::insert);
      session.fireAllRules();
    };
  }

  private static List<String> hot(KieBase base, List<Mixed> facts) {
    return Twins.onCorgi(base, HOT, inTwoBatches(facts));
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0})
  void randomConstraintsSayWhatMvelSays(int jitting) {
    for (int seed = 0; seed < Integer.getInteger("hot.seeds", 3); seed++) {
      Random random = new Random(seed);
      List<String> constraints =
          IntStream.range(0, 40).mapToObj(i -> condition(random, i % 4 / 2 * (1 + i % 2))).toList();
      KieBase base = build(constraints, jitting);
      List<Mixed> facts = facts(seed);
      List<String> expected = run(base, Sessions.PHREAK, inTwoBatches(facts));
      assertThat(expected).isNotEmpty();
      assertThat(Arrays.mismatch(hot(base, facts).toArray(), expected.toArray()))
          .as("the first difference for seed %d", seed)
          .satisfies(at -> assertThat(at < 0 ? "" : expected.get(at)).isEmpty());
    }
  }

  @Test
  void takesOverOnlyOnceItIsHot() {
    KieBase base = build(List.of("traced + $a.small > $b.small * 2"), -1);
    List<Mixed> facts = facts(0);
    List<String> cold = run(base, USUAL, inTwoBatches(facts));
    assertThat(facts).allMatch(fact -> fact.direct == 0);
    assertThat(hot(base, facts)).isNotEmpty().isEqualTo(cold);
    assertThat(facts).allMatch(fact -> fact.direct > 0);
  }

  @Test
  void leavesToMvelAVariableThatItMisplaces() {
    KieBase base =
        Compiler.CLASSIC.build(
            HEADER
                + IMPORTS
                + """
                rule r dialect "mvel"
                when $z : Mixed(id == 0) (Mixed(id == $z.id + 1) or not Mixed(id < $z.id))
                  $a : Mixed(id < 4) $b : Mixed(id < 8, $most : id)
                  accumulate(Mixed(id < $most, $id : id); $sum : sum($id))
                then log.add("" + $a + $b + " " + $sum); end
                """,
            ConstraintJittingThresholdOption.get(-1));
    assertThat(hot(base, facts(0)))
        .isNotEmpty()
        .isEqualTo(run(base, Sessions.PHREAK, inTwoBatches(facts(0))));
  }

  @Test
  void throwsWhatDroolsThrows() {
    KieBase base = build(List.of("traced + $a.small > friend.small"), -1);
    List<Mixed> facts = facts(0);
    for (Runnable fault :
        List.<Runnable>of(() -> facts.get(9).broken = true, () -> facts.get(9).friend = null)) {
      fault.run();
      Throwable expected = catchThrowable(() -> run(base, Sessions.PHREAK, inTwoBatches(facts)));
      fault.run();
      assertThat(catchThrowable(() -> hot(base, facts)))
          .hasSameClassAs(expected)
          .hasMessage(expected.getMessage());
    }
  }
}
