package dev.corgi.kie;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.runtime.KieSession;

/** The same constructs on 3,000 facts a type. Failsafe gives this a 96 MB heap. */
class ConstructsIT {
  private static final int N = 3000;
  private static final long CHAINS = (long) N * (N - 1) * (N - 2) / 6;
  private static final String CHAIN = "$a : A() $b : B(x > $a.x) $c : C(x > $b.x)";
  private static final String LOGS =
      " then log.add($a.getX() + \" \" + $b.getX() + \" \" + $c.getX()); end";

  private final List<Object> log = new ArrayList<>();
  private final Fact[][] facts = new Fact[3][N];
  private KieSession session;

  @BeforeAll
  static void heapIsSmall() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(96L << 20);
  }

  @AfterEach
  void corgiDidTheMatching() {
    Sessions.assertPhreakIsEmpty(session);
    session.dispose();
  }

  /** Each type has every x below the size once, which is also its id. */
  private void open(Compiler compiler, String rules, int size) {
    session = Corgi.newKieSession(compiler.build(Twins.HEADER + rules), Sessions.CORGI);
    session.setGlobal("log", log);
    for (int i = 0; i < size; i++) {
      int x = i * 1009 % size;
      facts[0][x] = new Fact.A(x, x);
      facts[1][x] = new Fact.B(x, x);
      facts[2][x] = new Fact.C(x, x);
      Stream.of(facts).forEach(type -> session.insert(type[x]));
    }
  }

  private Object fire() {
    session.fireAllRules(1);
    return log.remove(0);
  }

  private void move(Fact fact, int x) {
    fact.setX(x);
    session.update(session.getFactHandle(fact), fact);
  }

  private void delete(Fact fact) {
    session.delete(session.getFactHandle(fact));
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void salienceOfOneFact(Compiler compiler) {
    open(
        compiler,
        "rule r salience($b.getX()) when $a : A() $b : B(x != $a.x) C(x != $b.x) then"
            + " log.add($b.getX()); end",
        N);
    assertThat(fire()).isEqualTo(N - 1);
    delete(facts[1][N - 1]);
    assertThat(fire()).isEqualTo(N - 2);
    session.insert(new Fact.B(N, 2 * N));
    assertThat(fire()).isEqualTo(2 * N);
  }

  @Test
  void salienceThatSumsAChain() {
    open(
        Compiler.CLASSIC,
        "rule r salience($a.getX() + $b.getX() + $c.getX()) when " + CHAIN + LOGS,
        N);
    assertThat(fire()).isEqualTo("2997 2998 2999");
    assertThat(fire()).isEqualTo("2996 2998 2999");
    delete(facts[1][2998]);
    assertThat(fire()).isEqualTo("2996 2997 2999");
    move(facts[2][5], 9000);
    assertThat(fire()).isEqualTo("2998 2999 9000");
    assertThat(session.fireAllRules(10_000)).isEqualTo(10_000);
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void salienceThatIsADifference(Compiler compiler) {
    open(compiler, "rule r salience(2 * $a.getX() - $c.getX()) when " + CHAIN + LOGS, N);
    assertThat(fire()).isEqualTo("2997 2998 2999");
    delete(facts[0][2996]);
    assertThat(fire()).isEqualTo("2995 2996 2997");
    session.insert(new Fact.B(N, 2998));
    assertThat(fire()).isEqualTo("2997 2998 2999");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void totals(Compiler compiler) {
    open(
        compiler,
        Stream.of("$n : count()", "$low : min($x)", "$high : max($z)")
                .map(
                    "accumulate($a : A() and $b : B(x > $a.x, $x : x) and C(x > $b.x, $z : x); %s) "
                        ::formatted)
                .collect(
                    Collectors.joining(
                        "",
                        "rule r when ",
                        "then log.add($n + \" \" + $low + \" \" + $high); end\n"))
            + "rule chain enabled false when "
            + CHAIN
            + " then end",
        N);
    assertThat(fire()).isEqualTo(CHAINS + " 1 2999");
    assertThat(Corgi.count(session, "chain")).isEqualTo(CHAINS);
    delete(facts[1][1]);
    assertThat(fire()).isEqualTo(CHAINS - (N - 2) + " 2 2999");
    move(facts[2][0], N);
    assertThat(fire()).isEqualTo(CHAINS - (N - 2) + N * (N - 1L) / 2 - 1 + " 2 3000");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          not C(x == $a.id, id > $b.id)                                      | 4501500 | 2999
          exists C(x == $a.id, id > $b.id)                                   | 4498500 | 0
          accumulate(C(x == $a.id, id == $b.id); $n : count(1); $n > 0)      | 3000    | 0
          Integer(intValue == 0) from java.util.List.of($a.getX() - $b.getX()) | 3000  | 0
          """)
  void conditionOverTwoVariables(String condition, int first, int afterDelete) {
    open(Compiler.MODEL, "rule r when $a : A() $b : B() " + condition + " then end", N);
    assertThat(session.fireAllRules()).isEqualTo(first);
    delete(facts[2][N - 1]);
    assertThat(session.fireAllRules()).isEqualTo(afterDelete);
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void callOfAQuery(Compiler compiler) {
    open(
        compiler,
        "query pair(A a, B b) a := A() b := B(x >= a.x) end rule r @corgiOrder(any) when pair($a,"
            + " $b;) $c : C(x == $a.id, id == $b.id)"
            + LOGS,
        N);
    assertThat(session.fireAllRules()).isEqualTo(N);
    log.clear();
    session.insert(new Fact.C(7, 5));
    assertThat(fire()).isEqualTo("5 7 5");
    move(facts[1][7], 6);
    assertThat(fire()).isEqualTo("5 6 5");
    assertThat(session.fireAllRules()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"no-loop", "lock-on-active"})
  @Tag("slow")
  void testOfThreeFacts(String attribute) {
    open(
        Compiler.MODEL,
        "rule r " + attribute + " when $a : A() $b : B() C((x + $a.x + $b.x) % 2 == 0) then end",
        200);
    assertThat(session.fireAllRules()).isEqualTo(200 * 200 * 100);
  }
}
