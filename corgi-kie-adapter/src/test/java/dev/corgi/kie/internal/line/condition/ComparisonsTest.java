package dev.corgi.kie.internal.line.condition;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Twins;
import java.sql.Timestamp;
import java.util.Date;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/** A join reads and compares values as Drools does, however odd that is. */
public class ComparisonsTest {
  /** Equal to others of its number, unless they are proxies. */
  public static class Entity {
    final int number;

    Entity(int number) {
      this.number = number;
    }

    @Override
    public boolean equals(Object other) {
      return other != null && other.getClass() == getClass() && ((Entity) other).number == number;
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  /** Passes {@code equals} on to its target, as the lazy proxy of a persistence layer does. */
  public static final class Proxy extends Entity {
    Proxy(int number) {
      super(number);
    }

    @Override
    public boolean equals(Object other) {
      return other == this || new Entity(number).equals(other);
    }

    @Override
    public int hashCode() {
      return number;
    }
  }

  public static class Plain {
    /** Holds another value than its getter returns. */
    public int level;

    final int id;

    Plain(int id) {
      this.id = id;
      level = id % 3;
    }

    public int getLevel() {
      return (id + 1) % 4;
    }

    public int getWhole() {
      return id;
    }

    public double getHalf() {
      return id / 2.0;
    }

    @Override
    public String toString() {
      return getClass().getSimpleName() + id;
    }
  }

  public static final class Loaded extends Plain {
    Loaded(int id) {
      super(id);
    }

    public Entity getEntity() {
      return new Entity(id);
    }

    public Date getDay() {
      return new Date(1000L * id);
    }
  }

  public static final class Lazy extends Plain {
    Lazy(int id) {
      super(id);
    }

    public Entity getEntity() {
      return new Proxy(id);
    }

    public Date getDay() {
      return new Timestamp(1000L * id);
    }
  }

  private static final String IMPORTS =
      """
      import dev.corgi.kie.internal.line.condition.ComparisonsTest.Lazy;
      import dev.corgi.kie.internal.line.condition.ComparisonsTest.Loaded;
      """;

  @ParameterizedTest
  @CsvSource({
    "CLASSIC, day ==",
    "MODEL, day ==",
    "CLASSIC, day !=",
    "MODEL, day !=",
    "CLASSIC, entity ==",
    "MODEL, entity ==",
    "CLASSIC, entity !=",
    "MODEL, entity !="
  })
  void callsEqualsOnTheSameSide(Compiler compiler, String comparison) {
    compare(compiler, comparison + " $a." + comparison.split(" ")[0], "");
  }

  @ParameterizedTest
  @CsvSource({
    "whole == $a.half, ''",
    "half == $a.whole, ''",
    "whole == $value, $value : half",
    "half == $value, $value : whole",
    "whole != $a.half, ''",
    "'level >= 0, whole == $a.half, half >= $a.half / 2', ''"
  })
  void joinsWholeNumbersWithDoubles(String constraint, String binding) {
    compare(Compiler.CLASSIC, constraint, binding);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "level == $a.level",
        "level != $a.level",
        "level > $a.level",
        "level == $a.whole",
        "level < $a.whole",
        "whole == $a.level",
        "whole < $a.level"
      })
  void readsAPublicFieldBesideAGetter(String constraint) {
    compare(Compiler.CLASSIC, constraint, "");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void hugeLongsDifferAsDroolsSaysOnDemandToo(Compiler compiler) {
    KieBase base = compiler.build(HEADER + Twins.rule("r", "$a : A() $b : B(huge != $a.huge)"));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Twins.fill(session, 300);
          session.fireAllRules();
        };
    assertThat(sameUnverified(base, script)).hasSizeGreaterThan(20_000);
  }

  /** Tries a constraint both ways round, in each kind of node, with either side arriving last. */
  private static void compare(Compiler compiler, String constraint, String binding) {
    StringBuilder rules = new StringBuilder(HEADER + IMPORTS);
    for (List<String> types : List.of(List.of("Loaded", "Lazy"), List.of("Lazy", "Loaded"))) {
      for (String node : List.of("$b :", "not", "exists")) {
        rules.append(
            "rule \"%s %s %s\" when $a : %1$s(%s) %2$s %3$s(%s) then log.add(\"%2$s \" + $a%s); end\n"
                .formatted(
                    types.get(0),
                    node,
                    types.get(1),
                    binding,
                    constraint,
                    node.startsWith("$") ? " + $b" : ""));
      }
    }
    // By default MVEL compiles a constraint on another thread, at a moment that no test can fix.
    KieBase base = compiler.build(rules.toString(), ConstraintJittingThresholdOption.get(-1));
    List<IntFunction<Plain>> kinds = List.of(Loaded::new, Lazy::new);
    for (int count : new int[] {5, 200}) {
      for (int first = 0; first < 2; first++) {
        List<IntFunction<Plain>> order = List.of(kinds.get(first), kinds.get(1 - first));
        List<String> fired =
            sameUnverified(
                base,
                (session, log) -> {
                  for (int turn = 0; turn < 3; turn++) {
                    IntStream.range(0, turn == 0 ? count : 3)
                        .mapToObj(order.get(turn % 2))
                        .forEach(session::insert);
                    session.fireAllRules();
                    log.add("end of turn " + turn);
                  }
                });
        assertThat(fired).anyMatch(line -> line.startsWith("$b"));
      }
    }
  }
}
