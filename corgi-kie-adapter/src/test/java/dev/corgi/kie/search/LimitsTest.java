package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.JavaRules;
import dev.corgi.kie.Sessions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/** Very large rules, rule bases and truth tables. */
class LimitsTest {
  @Test
  void truthTablePastTheBudgetIsDoneWithout() {
    KieBase base = build(rule("dense", "$a : A() $b : B((id + $a.id) % 2 == 0)"));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 300);
          session.fireAllRules();
          Sessions.assertPhreakIsEmpty(session);
        };
    assertThat(run(base, Sessions.CORGI.budget(1 << 10), script))
        .hasSize(45_000)
        .isEqualTo(run(base, Sessions.CORGI, script));
  }

  @Test
  void compiledConstraintsOfTwoPatternsReadTheSameFirstFacts() {
    KieBase base =
        build(
            rule(
                "star",
                "$a : A() $b : B((id + $a.id) % 2 == 0) C((id + $a.id) % 3 == 0)"
                    + " C((id + $a.id) % 50 == 0)"),
            ConstraintJittingThresholdOption.get(0));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 70);
          session.fireAllRules();
          IntStream.range(0, 3).forEach(id -> session.insert(new Fact.C(id, 0)));
          session.fireAllRules();
          session.insert(new Fact.B(70, 0));
          session.insert(new Fact.C(3, 0));
          session.fireAllRules();
        };
    assertThat(run(base, Sessions.CORGI.lookahead(1), script))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(run(base, Sessions.PHREAK, script));
  }

  @Test
  void sparseRowsFitABudgetThatBitsWouldNot() {
    // As bits, 2,000 rows of 2,000 would take 500 KB.
    List<String> fired =
        run(
            build(rule("sparse", "$a : A() $b : B(id - $a.id == 0)")),
            Sessions.CORGI.budget(200 << 10),
            (session, log) -> {
              fill(session, 2000);
              session.fireAllRules();
            });
    assertThat(fired).hasSize(2000);
  }

  @Test
  void hundredPatterns() {
    String chain =
        IntStream.range(1, 99)
            .mapToObj(n -> "$p%d : A(id == $p%d.id + 1) ".formatted(n, n - 1))
            .collect(Collectors.joining());
    assertThat(
            same(
                build(
                    rule(
                        "long",
                        "$a : A() $p0 : A(id == $a.id) " + chain + "$b : B(id == $p98.id)")),
                (session, log) -> {
                  fill(session, 102);
                  session.fireAllRules();
                }))
        .hasSize(4);
  }

  @Test
  void deeplyNestedGroups() {
    String nested = "B(id == $p12.id)";
    for (int depth = 12; depth > 0; depth--) {
      nested =
          "%s ($p%d : A(id == $p%d.id + 1) and %s)"
              .formatted(depth % 3 == 0 ? "exists" : "not", depth, depth - 1, nested);
    }
    KieBase base =
        build(rule("deep", "$a : A() $p0 : A(id == $a.id) $b : B(id == $a.id) " + nested));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          fill(session, 20);
          session.fireAllRules();
        };
    assertThat(onCorgi(base, script))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(run(base, Sessions.PHREAK, script));
  }

  @Test
  void tenThousandRules() {
    List<String> log = new ArrayList<>();
    KieSession session = Corgi.newKieSession(JavaRules.pairs(10_000, log), Sessions.CORGI);
    fill(session, 10_000);
    session.fireAllRules();
    Sessions.assertPhreakIsEmpty(session);
    assertThat(log).hasSize(10_000).doesNotHaveDuplicates();
  }

  @Test
  void rowsAreNotCopiedForEachChangeUnderPendingMatches() {
    KieBase base =
        build(
            "rule spend when $a : A() $b : B(x + $a.id >= 0) then log.add(\"\" + $a); delete($a);"
                + " modify($b) { setX($b.getX() + 1) } end");
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          IntStream.range(0, 300).forEach(id -> session.insert(new Fact.A(id, 0)));
          session.insert(new Fact.B(0, 0));
          session.fireAllRules();
        };
    assertThat(run(base, Sessions.CORGI.budget(200 << 10), script))
        .hasSize(300)
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }
}
