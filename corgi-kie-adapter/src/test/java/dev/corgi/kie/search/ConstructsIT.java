package dev.corgi.kie.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.Fact;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Twins;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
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
    assertThat(session.fireAllRules(10)).isEqualTo(10);
    assertThat(log).containsOnly(N - 1);
  }

  @Test
  void salienceThatSumsAChain() {
    open(
        Compiler.CLASSIC,
        "rule r salience($a.getX() + $b.getX() + $c.getX()) when " + CHAIN + LOGS,
        N);
    assertThat(fire()).isEqualTo("2997 2998 2999");
    assertThat(fire()).isEqualTo("2996 2998 2999");

    assertThat(session.fireAllRules(1000)).isEqualTo(1000);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(Compiler.class)
  void salienceThatIsADifference(Compiler compiler) {
    open(compiler, "rule r salience(2 * $a.getX() - $c.getX()) when " + CHAIN + LOGS, N);
    assertThat(fire()).isEqualTo("2997 2998 2999");
    assertThat(fire()).isEqualTo("2996 2997 2998");
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void countOverAChain(Compiler compiler) {
    open(
        compiler,
        "rule r when accumulate($a : A() and $b : B(x > $a.x) and C(x > $b.x); $n : count()) then"
            + " log.add($n); end\n"
            + "rule chain enabled false when "
            + CHAIN
            + " then end",
        N);
    assertThat(fire()).isEqualTo(CHAINS);
    assertThat(Corgi.count(session, "chain")).isEqualTo(CHAINS);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"not, 4501500, 2999", "exists, 4498500, 0"})
  void conditionOverTwoVariables(String kind, int first, int afterDelete) {
    String conditions = " when $a : A() $b : B() " + kind + " C(x == $a.id, id > $b.id) then end";
    open(Compiler.MODEL, "rule r" + conditions, N);
    assertThat(session.fireAllRules()).isEqualTo(first);
    corgiDidTheMatching();
    open(Compiler.MODEL, "rule r @corgiOrder(\"any\")" + conditions, N);
    assertThat(session.fireAllRules()).isEqualTo(first);
    delete(facts[2][N - 1]);
    assertThat(session.fireAllRules()).isEqualTo(afterDelete);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "| not B(x == $c.id + 9000)",
        "| accumulate(B(x == $c.id); $n : count(1))",
        "salience($a.getX()) |"
      })
  void lateLinkThatKeepsChanging(String attribute, String after) {
    open(
        Compiler.CLASSIC,
        "rule r "
            + Objects.toString(attribute, "")
            + " when $a : A() $b : B() $c : C(x == $a.id, id == $b.id) "
            + Objects.toString(after, "")
            + LOGS,
        N);
    assertThat(session.fireAllRules()).isEqualTo(N);
    for (int id = 1; id < N; id++) {
      log.clear();
      move(facts[2][id], 0);
      assertThat(fire()).isEqualTo("0 " + id + " 0");
    }
  }

  @Test
  void fiftyRulesThatShareALooseJoin() {
    int size = 400;
    open(
        Compiler.CLASSIC,
        IntStream.range(0, 50)
            .mapToObj(
                n ->
                    "rule r%d when $a : A() $b : B() $c : C(id %% 50 == %1$d, x == $a.id, id == $b.id)"
                            .formatted(n)
                        + LOGS
                        + "\n")
            .collect(Collectors.joining()),
        size);
    assertThat(session.fireAllRules()).isEqualTo(size);
    for (int id = 0; id < size; id++) {
      session.update(session.getFactHandle(facts[id % 3][id]), facts[id % 3][id]);
      assertThat(session.fireAllRules()).isEqualTo(1);
    }
  }
}
