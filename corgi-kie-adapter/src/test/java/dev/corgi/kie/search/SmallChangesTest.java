package dev.corgi.kie.search;

import static dev.corgi.kie.Twins.build;
import static dev.corgi.kie.Twins.rule;
import static dev.corgi.kie.Twins.run;
import static dev.corgi.kie.Twins.same;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** A change to a memory of many facts finds its matches, and without trying them all. */
class SmallChangesTest {
  private static final int FACTS = 60;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$a : A() B(x == $a.id, id < 5) $b : C()",
        "A(id == 0) $a : A() not B(id == $a.x) $b : C(x != $a.id)",
        "$a : A() $b : B(x == $a.x, id == $a.id) not C()",
        "$a : A() $b : B(x == $a.x, id == $a.id) C((x + $a.id) % 3 == 0)",
        "$a : A() $b : B(x == $a.id) C(x == $a.x + $b.id)",
        "$a : A() $b : B(x == $a.id) eval($a.getX() < 9) not C(x == $b.id)",
        "$a : A() accumulate(B(x == $a.id, $i : id); $m : max($i)) $b : C(x == $m)",
        "$a : A() accumulate(B(x == $a.id); $n : count(1); $n > 2) $b : C()",
        "$a : A() Integer(this < 5) from java.util.Arrays.asList($a.getX()) $b : C()",
        "$a : A() not A(x > $a.x) $b : C()",
        "$a : A() $b : B(id == $a.id) exists C(x > $a.x)",
        "$a : A() $b : B(id == $a.id) not C(x <= $a.x, id != $b.x)",
        "$a : A() $b : B(id == $a.id) not C(x == $a.x || x == $b.x)",
        "$a : A() accumulate(C(x > $a.x - 9, x < $a.x); $b : count(1); $b > 0)",
        "$a : A() accumulate(B(id < 3, $i : id) and C(x == $a.x + $i); $b : sum($i))",
        "$a : A() accumulate(B(id < 3, $i : id) and C(x == $a.x); $b : sum($i))",
        "$a : A() $b : B(id == $a.id) exists (A(id < 2) and not C(x == $b.x))",
        "$a : A() $b : B(id == $a.id) exists (A(id < 2) and C(x > $b.x))",
        "$a : A(id < 2) $b : B(id < 2) exists (A($x : x) and C(x == $x))",
        "$a : A(id < 2) $b : B(id < 2) exists ($p : A() and B(x == $p.x, id < 9) and C())",
        "$a : A(id < 9) $b : B(id < 2) not ($p : A() and B(id == $p.x, x < 5) and C(x > $a.x))",
        "$a : A(id < 2) $b : B(id < 2) forall(C($x : x) B(x == $x))"
      })
  void firesAsPhreak(String conditions) {
    KieBase base = build(rule("r", conditions));
    for (int seed = 0; seed < 3; seed++) {
      same(base, edits(seed));
    }
  }

  @Test
  void keyThatSpansTwoFactsFiresAsPhreak() {
    String rule = rule("r", "$a : A() $b : B(x == $a.id) C(x == $a.x + $b.id)");
    same(Compiler.MODEL.build(Twins.HEADER + rule), edits(0));
  }

  @Test
  void fewOuterFactsAreReadAsTheyAreNow() {
    same(
        build(rule("r", "$a : A() $b : C() exists (B(x > $a.x) and C())")),
        (session, log) -> {
          Fact outer = new Fact.A(0, 10);
          Stream.of(outer, new Fact.B(0, 5), new Fact.C(0, 0)).forEach(session::insert);
          session.fireAllRules();
          outer.setX(1);
          session.insert(new Fact.B(1, 5));
          session.fireAllRules();
        });
  }

  @Test
  void newOuterFactAsksThePredicatesOfItsGroupAgain() {
    same(
        build(
            rule(
                "r",
                "$a : B(id == 0) $b : B(x == 1) exists ($p : A() and B(id == $p.id, x + $p.x < 0)"
                    + " and C(x != $b.id))")),
        (session, log) -> {
          Fact changed = new Fact.A(7, 5);
          session.insert(changed);
          IntStream.range(0, 400).forEach(id -> session.insert(new Fact.A(id, 5)));
          IntStream.range(0, 400).forEach(id -> session.insert(new Fact.B(id, id == 1 ? 1 : 0)));
          for (int round = 0; round < 10; round++) {
            session.insert(new Fact.C(round, 999));
            session.fireAllRules();
          }
          changed.setX(-5);
          session.insert(new Fact.B(999, 1));
          session.fireAllRules();
          session.insert(new Fact.C(10, 1));
          session.fireAllRules();
        });
  }

  /** Mostly changes a few Cs, and now and then the many As and Bs. Logs each round sorted. */
  private static BiConsumer<KieSession, List<String>> edits(int seed) {
    return (session, log) -> {
      Random random = new Random(seed);
      List<Fact> many = new ArrayList<>();
      List<Fact> few = new ArrayList<>();
      for (int id = 0; id < FACTS; id++) {
        many.add(new Fact.A(id, random.nextInt(FACTS)));
        many.add(new Fact.B(id, random.nextInt(FACTS)));
      }
      many.forEach(session::insert);
      for (int round = 0; round < 300; round++) {
        if (few.size() > random.nextInt(3)) {
          session.delete(session.getFactHandle(few.remove(random.nextInt(few.size()))));
        } else {
          few.add(new Fact.C(round, random.nextInt(FACTS)));
          session.insert(few.get(few.size() - 1));
        }
        for (int n = random.nextInt(3) == 0 ? 1 + random.nextInt(3) : 0; n > 0; n--) {
          toggleOrUpdate(session, many.get(random.nextInt(many.size())), random);
        }
        int before = log.size();
        session.fireAllRules();
        log.subList(before, log.size()).sort(null);
        log.add("round " + round);
      }
      assertThat(log).anyMatch(line -> line.startsWith("r "));
    };
  }

  private static void toggleOrUpdate(KieSession session, Fact fact, Random random) {
    FactHandle handle = session.getFactHandle(fact);
    if (handle == null) {
      session.insert(fact);
    } else if (random.nextInt(4) == 0) {
      session.delete(handle);
    } else {
      fact.setX(random.nextInt(4) == 0 ? fact.getId() : random.nextInt(FACTS));
      session.update(handle, fact);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$z : B(id == 0) $a : A() $b : B(id == $a.id)"
            + " eval($a.getCounted() + $b.getId() + $z.getId() < 9) C()",
        "$a : A() $b : B(id == $a.id) not C(x < $a.counted - 990, id != $a.id)",
        "$a : A() $b : B(id == $a.id) exists (B(id == 0) and C(x == $a.counted))",
        "$a : B(id == 0) $b : B(id == 1) exists ($p : A() and B(id == $p.id, x + $p.counted < 3)"
            + " and C())",
        "$a : B(id == 0) $b : B() exists ($p : A(id == $b.id) and B(id == $p.id, x + $p.counted <"
            + " 3) and C())",
        "$a : B(id < 2) $b : B(id == 1) exists ($p : A() and B(id == $p.id, x + $p.counted < $a.id)"
            + " and C())",
        "$a : B(id == 0) $b : B(id == 1) exists ($p : A() and eval($p.getCounted() >= 0) and C(x =="
            + " $p.id))"
      })
  void changeReadsFewOfAThousandFacts(String conditions) {
    List<Fact> facts = IntStream.range(0, 1000).<Fact>mapToObj(id -> new Fact.A(id, id)).toList();
    KieBase base = build(rule("r", conditions));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          facts.forEach(session::insert);
          facts.forEach(fact -> session.insert(new Fact.B(fact.getId(), 0)));
          for (int round = 0; round < 20; round++) {
            facts.forEach(fact -> fact.reads = 0);
            FactHandle handle = session.insert(new Fact.C(-1, 2 + 2 * (round % 3)));
            session.fireAllRules();
            session.delete(handle);
            session.fireAllRules();
          }
        };
    List<String> expected = run(base, Sessions.PHREAK, script);
    assertThat(Twins.onCorgi(base, Sessions.CORGI, script))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(facts.stream().mapToInt(fact -> fact.reads).sum()).isLessThanOrEqualTo(50);
  }
}
