package dev.corgi.kie.internal.line.condition;

import static dev.corgi.kie.Twins.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Fact;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;

/**
 * A getter may load a lazy entity, so a keyed join calls it on no fact that Phreak leaves alone.
 */
class GettersTest {
  /** No fact gets as far as {@code counted}. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "$a : A() $b : B(id == $a.id, counted > $a.x)",
        "$b : B() $a : A(id == $b.id, x > $b.counted)",
        "$a : A() $b : C(id == $a.id) not B(id == $a.x, counted > $a.x)"
      })
  void getterThatPhreakNeverCallsIsNotCalled(String conditions) {
    for (Compiler compiler : Compiler.values()) {
      KieBase base =
          compiler.build(
              HEADER + rule("guarded", conditions) + rule("other", "$b : C() $a : A(x == $b.x)"));
      for (int count : new int[] {5, 200}) {
        List<String> fired =
            sameUnverified(
                base,
                (session, log) -> {
                  List<Fact.B> lazy =
                      IntStream.range(0, count).mapToObj(n -> new Fact.B(1000 + n, n)).toList();
                  lazy.forEach(session::insert);
                  IntStream.range(0, count).forEach(n -> session.insert(new Fact.A(n, n)));
                  session.insert(new Fact.C(-1, 0));
                  session.fireAllRules();
                  log.add(lazy.stream().filter(fact -> fact.reads > 0).count() + " loaded");
                });
        assertThat(fired).containsExactly("other A0C-1", "0 loaded");
      }
    }
  }

  /** The matches are found after the setters have run, on the keys of their evaluation. */
  @ParameterizedTest
  @EnumSource(Compiler.class)
  void selfJoinReadsEachKeyAFewTimesAndKeepsIt(Compiler compiler) {
    KieBase base =
        compiler.build(
            HEADER + rule("r", "$a : A() $c : B(counted > $a.x) $b : B(counted > $c.counted)"));
    List<Integer> reads = new ArrayList<>();
    List<String> fired =
        sameUnverified(
            base,
            (session, log) -> {
              List<Fact.B> facts = IntStream.range(0, 300).mapToObj(n -> new Fact.B(n, n)).toList();
              facts.forEach(session::insert);
              session.insert(new Fact.A(0, 9));
              session.fireAllRules(1);
              facts.forEach(fact -> fact.setX(-fact.getX()));
              session.fireAllRules();
              reads.add(facts.get(30).reads);
            });
    assertThat(fired).hasSize(290 * 289 / 2);

    assertThat(reads.get(1)).as("on CORGI").isLessThan(10);
  }
}
