package dev.corgi.kie.internal.line.call;

import static dev.corgi.kie.Twins.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.drools.core.common.InternalWorkingMemory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** The rows of a query that a rule calls, and its arguments, change when they would on Phreak. */
class CalledQueryTest {
  private static final String QUERY = "query pair(A a, B b) a := A() b := B(x == 0) end\n";
  private static final int EACH = 4;

  /** The order of a query's rows is not Phreak's, so each rule here logs the same in any. */
  private static List<String> same(Compiler compiler, String conditions, String changes) {
    KieBase base =
        compiler.build(
            Twins.HEADER
                + "rule r @corgiOrder(any) when %s then log.add(\"\" + $b); %s end\n"
                    .formatted(conditions, changes)
                + QUERY);
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          session.insert(new Fact.C(0, 0));
          IntStream.range(0, EACH).forEach(id -> session.insert(new Fact.A(id, 0)));
          IntStream.range(0, EACH).forEach(id -> session.insert(new Fact.B(id, 0)));
          session.fireAllRules();
          log.sort(null);
        };
    List<String> expected = run(base, Sessions.PHREAK, script);
    assertThat(Twins.onCorgi(base, script)).isEqualTo(expected);
    return expected;
  }

  @Test
  void rowsStayWhileOnlyTheCallersOwnPatternsChange() {
    String changes = "modify($b) { setX(1) } insert(new B(9, 1));";
    assertThat(same(Compiler.CLASSIC, "pair($a, $b;) exists B()", changes)).hasSize(EACH * EACH);
  }

  @Test
  void rowThatStaysKeepsItsResults() {
    KieBase base =
        Twins.build(
            """
            rule r @corgiOrder(any) when pair($a, $b, $n;) exists B() then
              log.add("" + $n); modify($b) { setX(1) } insert(new B(9, 1));
            end
            query pair(A a, B b, int n) a := A() b := B(x == 0, n := x) end
            """);
    List<String> fired =
        Twins.same(
            base,
            (session, log) -> {
              IntStream.range(0, EACH).forEach(id -> session.insert(new Fact.A(id, 0)));
              IntStream.range(0, EACH).forEach(id -> session.insert(new Fact.B(id, 0)));
              session.fireAllRules();
            });
    assertThat(fired).hasSize(EACH * EACH).containsOnly("0");
  }

  @Test
  void changeThatWaitsOutlivesTheMoveToPhreak() {
    KieBase base =
        Twins.build(
            """
            rule r @corgiOrder(any) when $a : A() q($b;) then log.add("" + $a + $b); end
            rule add salience 9 when C() then insert(new B(1, 0)); end
            query q(B b) b := B() end
            """);
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          Twins.fill(session, 1);
          session.fireAllRules();
          session.insert(new Fact.C(0, 0));
          session.fireAllRules(1);
          // A marshaller begins with this.
          ((InternalWorkingMemory) session).getLock();
          session.fireAllRules();
        };
    assertThat(run(base, Sessions.CORGI.allowFallback(true), script))
        .containsExactly("A0B0", "A0B1")
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }

  @Test
  void changeThatWaitsOutlivesTheMoveToASearch() {
    KieBase base =
        Twins.build(
            """
            rule r @corgiOrder(any) salience 10 when $a : A($n : x) free($n;) $b : C() then
              log.add("" + $a + $b);
              if ($n == 0 && $b.getId() < 39) { insert(new C($b.getId() + 1, $b.getX())); }
              if ($n == 0 && $b.getId() == $b.getX()) {
                B blocker = (B) log.get(0);
                modify(blocker) { setX(99) }
              }
            end
            query free(int n) not B(x == n) end
            """);
    // The blocker goes with one of the Cs, and with one of these the rows become too many.
    for (int last = 20; last < 30; last++) {
      KieSession session = Corgi.newKieSession(base, Sessions.CORGI.lookahead(10));
      List<Object> log = new ArrayList<>(List.of(new Fact.B(0, 1)));
      session.setGlobal("log", log);
      session.insert(log.get(0));
      IntStream.range(0, 5).forEach(id -> session.insert(new Fact.A(id, id)));
      session.insert(new Fact.C(0, last));
      assertThat(session.fireAllRules()).as("with C%d", last).isEqualTo(5 * 40);
      assertThat(log).doesNotHaveDuplicates();
      Sessions.assertPhreakIsEmpty(session);
      session.dispose();
    }
  }

  @ParameterizedTest
  @EnumSource
  void argumentIsReadOnceForEachChange(Compiler compiler) {
    KieBase base =
        compiler.build(
            Twins.HEADER
                + "query above(int n, B b) b := B(x > n) end\n"
                + Twins.anyOrder("r", "$a : A($n : counted) above($n, $b;)"));
    List<Integer> reads = new ArrayList<>();
    List<String> fired =
        Twins.sameUnverified(
            base,
            (session, log) -> {
              Fact caller = new Fact.A(0, 0);
              FactHandle handle = session.insert(caller);
              for (int id = 0; id < 100; id++) {
                session.insert(new Fact.B(id, 1));
                session.fireAllRules();
                // Nobody announces this.
                caller.setX(id < 50 ? 0 : 5);
              }
              session.update(handle, caller);
              session.fireAllRules();
              session.insert(new Fact.B(100, 1));
              session.fireAllRules();
              reads.add(caller.reads);
            });
    assertThat(fired).hasSize(100);
    assertThat(reads.get(1)).isLessThanOrEqualTo(reads.get(0));
  }

  @ParameterizedTest
  @CsvSource({"CLASSIC, p + q", "MODEL, p + q", "MODEL, q + p", "MODEL, p + $y", "MODEL, $y + q"})
  void equalityThatReadsSeveralFactsIsFollowedOnDemand(Compiler compiler, String sum) {
    KieBase base =
        compiler.build(
            Twins.HEADER
                + "query sum(int p, int q, B b) C(id < 2, $y : x) b := B(x == %s) end\n"
                    .formatted(sum)
                + Twins.anyOrder("r", "$a : A($p : x) C($q : x) sum($p, $q, $b;)"));
    BiConsumer<KieSession, List<String>> script =
        (session, log) -> {
          for (int id = 0; id < 8; id++) {
            session.insert(new Fact.A(id, id));
            session.insert(new Fact.B(id, id));
            session.insert(new Fact.C(id, id));
          }
          session.fireAllRules();
          log.sort(null);
        };
    assertThat(Twins.onCorgi(base, Sessions.CORGI.lookahead(1), script))
        .isNotEmpty()
        .isEqualTo(run(base, Sessions.PHREAK, script));
  }

  @ParameterizedTest
  @EnumSource
  void changedCallBringsThemUpToDate(Compiler compiler) {
    assertThat(
            same(
                compiler,
                "$c : C(x >= 0) pair($a, $b;)",
                "modify($b) { setX(1) } modify($c) { setX($c.getX() + 1) }"))
        .hasSize(EACH);
  }
}
