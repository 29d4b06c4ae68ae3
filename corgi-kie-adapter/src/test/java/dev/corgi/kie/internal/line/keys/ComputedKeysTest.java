package dev.corgi.kie.internal.line.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Explanation;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/**
 * Each form of condition that an index serves gives what the condition itself gives, under both
 * compilers, and under MVEL before and after it compiles. {@code -Dkeys.seeds} runs more.
 */
public class ComputedKeysTest {
  private static final int SEEDS = Integer.getInteger("keys.seeds", 1);
  private static final String IMPORTS =
      """
      import dev.corgi.kie.internal.line.keys.Mixed; import dev.corgi.kie.internal.line.keys.Mixed.Colour; import java.util.Objects;
      import java.math.BigDecimal; import java.time.temporal.ChronoUnit; import java.time.Duration;
      import dev.corgi.kie.internal.line.keys.ComputedKeysTest.Period;
      """;

  private static final Settings SCANNING = tuned("small", Integer.MAX_VALUE);
  private static final List<Settings> INDEXING =
      List.of(tuned("large", Integer.MAX_VALUE), tuned("large", 1), Sessions.CORGI);

  private static final List<String> CONSTRAINTS =
      """
      whole - 1 == $a.whole
      wide + 1 == $a.whole * 2
      whole % 3 == $a.wide % 3
      friend.friend.whole + 1 == $a.friend.small
      name.equals($a.getName())
      $a.name.equals(friend.name)
      name.equalsIgnoreCase($a.name)
      name.toUpperCase().equals($a.name.toUpperCase())
      Objects.equals(name, $a.name)
      Objects.equals(amount, $a.amount)
      friend.equals($a.friend)
      date.equals($a.date)
      extras["key"] == $a.name || whole == $a.whole
      whole > $a.whole, whole < $a.whole + 3
      this != $a, wide >= $a.wide - 1, wide <= $a.wide + 1
      whole >= $a.small && whole < $a.whole
      boxed > $a.small, boxed < $a.boxed + 2
      whole - $a.whole > 0, whole - $a.whole < 3
      $a.wide - wide >= -1, $a.wide - wide <= $a.small
      Math.abs(whole - $a.whole) <= 1
      Math.abs(wide - $a.whole) > 6
      Math.abs(plain - $a.plain) < 0.3
      whole / 2 == $a.whole / 2
      whole / 2 > $a.small, whole / 3 <= $a.small
      plain > $a.plain * 1.1, plain <= $a.plain + 0.5
      real >= $a.plain - 0.1, real <= $a.plain + 0.1
      whole > $a.plain * 2, whole < $a.whole
      single >= $a.plain, single < $a.single + 0.2
      amount > $a.amount, amount <= $a.amount.add(BigDecimal.ONE)
      amount >= $a.amount * 1.1, amount < $a.amount + 1
      amount.compareTo($a.amount) > 0, amount.compareTo($a.amount.multiply(new BigDecimal("1.5"))) <= 0
      amount > $a.whole, amount < $a.plain
      name > $a.name, name <= $a.friend.name
      name.compareTo($a.name) < 0
      day > $a.day, day < $a.day.plusDays(2)
      day.isAfter($a.day), !day.isAfter($a.day.plusDays($a.whole))
      ChronoUnit.DAYS.between($a.day, day) > 0, ChronoUnit.DAYS.between($a.day, day) < 3
      moment < $a.moment.plusHours(2), moment.plusHours(1) > $a.moment
      zoned > $a.zoned, zoned <= $a.zoned.plusSeconds(1)
      zoned.isEqual($a.zoned)
      date >= $a.date, date < $a.friend.date
      date.after($a.date), date.before($a.friend.date)
      small <= $a.whole, whole >= $a.small + 7
      !(boxed < $a.boxed), !(whole > $a.whole)
      this memberOf $a.friends
      friends contains $a
      name memberOf $a.tags
      tags contains $a.name, friends contains $a.friend
      $a.tags.contains(name)
      name not memberOf $a.tags, whole > $a.whole + 5
      whole in ($a.whole, $a.small)
      whole == $a.whole || small == $a.small
      name == $a.name || colour == Colour.RED
      (name == $a.name && odd) || (whole > $a.whole + 4 && colour != $a.colour)
      friend == null || friend.whole == $a.whole
      boxed == $a.boxed || amount == $a.amount || day == $a.day
      (whole + $a.whole) % 2 == 0, name.startsWith($a.name), wide < $a.wide
      small == $a.small, whole > $a.whole
      wide == Math.round($a.plain * 3)
      Math.floor(whole / 2) == $a.small
      whole >= Math.ceil($a.plain * 2), whole <= $a.whole
      $w : whole > $a.whole, whole < $a.whole + 3
      whole >= $a.small && <= $a.whole
      name + whole == $a.name + $a.small
      name + friend.name == $a.name + "9"
      amount.subtract($a.amount).abs() < 0.5B
      amount.subtract($a.amount).abs().compareTo(BigDecimal.ONE) >= 0
      Duration.between($a.moment, moment).toMinutes() < 61, moment >= $a.moment
      Math.abs(ChronoUnit.HOURS.between($a.moment, moment)) <= 1
      """
          .lines()
          .toList();

  private static final List<String> EVALS =
      List.of(
          "$b.getWhole() == $a.getWhole()",
          "$b.getWide() - 1 == $a.getWhole() || $b.small > $a.small + 4",
          "$b.getName().equals($a.getName()) && $b.getWhole() >= $whole",
          "$b.getBoxed() > $a.getBoxed() && !($b.getBoxed() > $a.getBoxed() + 1)",
          "Math.round($b.getPlain() * 3) == $a.getWide()",
          "$b.getPlain() < $a.getPlain() * 0.5",
          "Math.abs($b.getWhole() - $whole) < 2",
          "$a.getTags().contains($b.getName())",
          "$b.getFriend() == $a && $b.getColour() == Colour.RED",
          "$b.getDay().isBefore($a.getDay().minusDays(2))");

  private static final List<String> AROUND =
      List.of(
          "$b : Mixed(%s)",
          "not Mixed(%s) $b : Mixed(this == $a)",
          "accumulate(Mixed(%s, $v : whole); $b : sum($v), $n : count($v), $most : max($v))");

  private enum Mode {
    INTERPRETED,
    JITTED,
    MODEL;

    KieBase build(List<String> conditions) {
      String rules =
          IntStream.range(0, conditions.size())
              .mapToObj(
                  i ->
                      """
                      rule r%d agenda-group "%1$d" %s when $a : Mixed(id != %d, $whole : whole) %s
                      then log.add($a + " " + $b%s); end
                      """
                          .formatted(
                              i,
                              conditions.get(i).contains("/**/") ? "dialect \"mvel\"" : "",
                              -1 - i,
                              conditions.get(i).replace("/**/", ""),
                              conditions.get(i).contains("$most")
                                  ? " + \" \" + $n + \" \" + $most"
                                  : ""))
              .collect(Collectors.joining());
      return this == MODEL
          ? Compiler.MODEL.build(Twins.HEADER + IMPORTS + rules)
          : Compiler.CLASSIC.build(
              Twins.HEADER + IMPORTS + rules,
              ConstraintJittingThresholdOption.get(this == JITTED ? 0 : -1));
    }
  }

  private static Settings tuned(String tuning, int lookahead) {
    return Sessions.corgiWith(
        Map.of("corgi.internal.tuning", tuning, "corgi.lookahead", "" + lookahead));
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void eachFormHasAnIndexThatLosesNothing(Mode mode) {
    List<String> conditions = new ArrayList<>();
    for (int i = 0; i < CONSTRAINTS.size(); i++) {
      conditions.add(AROUND.get(0).formatted(CONSTRAINTS.get(i)));
      for (int other = 1; other < AROUND.size(); other++) {
        if (SEEDS > 1 || (i + mode.ordinal()) % 4 == other) {
          conditions.add(AROUND.get(other).formatted(CONSTRAINTS.get(i)));
        }
      }
    }
    if (mode == Mode.MODEL && DroolsVersion.isBefore(10, 2)) {
      // Older versions cannot compile it.
      conditions.removeIf(condition -> condition.contains("$a.amount * 1.1"));
    }
    for (String eval : EVALS) {
      conditions.add("$b : Mixed() %seval(%s)".formatted(mode == Mode.JITTED ? "/**/" : "", eval));
    }
    KieBase base = mode.build(conditions);
    Map<String, List<Explanation.Relation>> explained = new HashMap<>();
    Corgi.explain(base)
        .forEach(rule -> explained.put(rule.status().rule(), rule.branches().get(0).relations()));
    SoftAssertions.assertSoftly(
        softly -> {
          for (int rule = 0; rule < conditions.size(); rule++) {
            if (conditions.get(rule).startsWith("$b")) {
              softly
                  .assertThat(explained.get("r" + rule))
                  .as(conditions.get(rule))
                  .anyMatch(relation -> !relation.structure().startsWith("no index"))
                  .noneMatch(relation -> relation.structure().endsWith("pair by pair"));
            }
            softly
                .assertThat(firstDifference(base, rule, conditions.get(rule), 8 * SEEDS))
                .as(conditions.get(rule))
                .isEmpty();
          }
        });
  }

  /** An application's own class that has the name of one of the JDK's. */
  public static final class Period {
    private Period() {}

    public static java.time.Period ofMonths(int months) {
      return java.time.Period.ofDays(30 * months);
    }
  }

  @ParameterizedTest
  @EnumSource(Mode.class)
  void valueThatIsNotCertainIsLeftToItsConstraint(Mode mode) {
    List<String> conditions =
        Stream.of(
                "day.isEqual($a.day.plusDays($a.whole / 2))",
                "day.compareTo($a.day.minusDays($a.whole / 2)) > 0",
                "amount.compareTo(BigDecimal.valueOf($a.plain * 2.0)) == 0",
                "plain > Math.abs($a.plain - 0.5), plain < Math.abs($a.plain + 0.5)",
                "plain >= Math.min($a.real, 1000), plain <= Math.min($a.real, 1000)",
                "plain >= Math.max($a.small, $a.real), plain <= Math.max($a.small, $a.real)",
                "code.equals($a.code)",
                "name == $a.names.get((long) $a.small)",
                "wideObject.equals((long) $a.small)",
                "amount > $a.plain * (1 + $a.small)",
                "amount == $a.small - ($a.small - 1) || whole == $a.whole",
                "whole >= $a.small * $a.small * 0.9",
                "whole >= $a.whole - $a.small + 1.5",
                "whole - $a.whole - 1.5 >= 0",
                "whole >= $a.whole, whole < $a.whole + Period.ofMonths(1).getDays()")
            .map(AROUND.get(0)::formatted)
            .toList();
    KieBase base = mode.build(conditions);
    for (int rule = 0; rule < conditions.size(); rule++) {
      assertThat(firstDifference(base, rule, conditions.get(rule), 8))
          .as(conditions.get(rule))
          .isEmpty();
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Mode.class,
      names = {"INTERPRETED", "JITTED"})
  void randomArithmeticSaysWhatMvelSays(Mode mode) {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<String> conditions =
          IntStream.range(0, 40)
              .mapToObj(i -> AROUND.get(0).formatted(comparison(random)))
              .toList();
      KieBase base = mode.build(conditions);
      SoftAssertions.assertSoftly(
          softly -> {
            for (int rule = 0; rule < conditions.size(); rule++) {
              softly
                  .assertThat(firstDifference(base, rule, conditions.get(rule), 8))
                  .as(conditions.get(rule))
                  .isEmpty();
            }
          });
    }
  }

  private static String comparison(Random random) {
    List<String> leaves =
        List.of(
            pick(random, "small whole boxed", "wide whole", "wide", "plain whole wide single")
                .split(" "));
    boolean mixes = random.nextInt(3) == 0;
    return number(random, leaves, () -> mixes ? pick(random, "", "$a.") : "", 1)
        + pick(random, " == ", " < ", " <= ", " > ", " >= ")
        + number(random, leaves, () -> "$a.", 1);
  }

  private static String number(
      Random random, List<String> leaves, Supplier<String> owner, int depth) {
    StringBuilder text = new StringBuilder(owner.get() + leaves.get(random.nextInt(leaves.size())));
    for (int left = random.nextInt(4) + 1 - depth; left > 0; left--) {
      text.append(pick(random, " + ", " - ", " + ", " - ", " * ", " * ", " / ", " % "));
      text.append(
          depth > 0 && random.nextInt(5) == 0
              ? "(" + number(random, leaves, owner, 0) + ")"
              : random.nextBoolean()
                  ? pick(random, "2", "3", "100000", "2L", "1.5")
                  : owner.get() + leaves.get(random.nextInt(leaves.size())));
    }
    return text.toString();
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Stock has known faults in a not and in a max, so there a plain scan of ours is the oracle. */
  private static String firstDifference(KieBase base, int rule, String conditions, int scripts) {
    for (int seed = 0; seed < scripts; seed++) {
      List<String> expected =
          trace(base, conditions.startsWith("$b") ? Sessions.PHREAK : SCANNING, rule, seed);
      for (Settings settings : INDEXING) {
        List<String> found = trace(base, settings, rule, seed);
        int at = Arrays.mismatch(expected.toArray(), found.toArray());
        if (at >= 0) {
          return "script %d, settings %d: %s, but %s"
              .formatted(
                  seed,
                  INDEXING.indexOf(settings),
                  expected.stream().skip(at).limit(2).toList(),
                  found.stream().skip(at).limit(2).toList());
        }
      }
    }
    return "";
  }

  /** Harsh values often end a script with an exception, so those scripts have few facts. */
  private static List<String> trace(KieBase base, Settings settings, int rule, int seed) {
    Random random = new Random(new SplittableRandom(seed * 1000L + rule).nextLong());
    boolean harsh = seed % 8 > 1;
    int batch = harsh ? 1 + seed % 3 : seed % 8 == 0 ? 20 : 5;
    return Twins.run(
        base,
        settings,
        (session, log) -> {
          List<Mixed> facts = new ArrayList<>();
          try {
            for (int round = 0; round < 4; round++) {
              for (int i = 0; i < batch; i++) {
                edit(
                    session,
                    facts,
                    random,
                    round == 0 ? 0 : random.nextInt(seed % 2 == 0 ? 3 : 4),
                    harsh);
              }
              session.getAgenda().getAgendaGroup("" + rule).setFocus();
              session.fireAllRules();
              log.add("round " + round);
            }
          } catch (RuntimeException e) {
            log.add(e.getClass().getName());
          }
        });
  }

  private static void edit(
      KieSession session, List<Mixed> facts, Random random, int kind, boolean harsh) {
    if (kind == 0 || facts.size() < 2) {
      Mixed fact = new Mixed(random.nextInt(1000), random, harsh);
      facts.add(fact);
      fact.change(facts);
      session.insert(fact);
      return;
    }
    Mixed fact = facts.get(random.nextInt(facts.size()));
    if (kind == 1) {
      facts.remove(fact);
      session.delete(session.getFactHandle(fact));
      return;
    }
    fact.change(facts);
    if (kind == 2) {
      session.update(session.getFactHandle(fact), fact);
    } else {
      fact.broken = harsh && random.nextInt(8) == 0;
    }
  }
}
