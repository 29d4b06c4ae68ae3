package dev.corgi.kie.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.corgi.kie.Compiler;
import dev.corgi.kie.Corgi;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.internal.conf.ConstraintJittingThresholdOption;

/** For each fault that the judge excuses, a small program on which stock is wrong. */
class StockFaultsTest {
  private static final String HEADER =
      """
      package faults;
      global java.util.List out;
      declare A x : int end
      declare B x : int  y : int end
      declare Keyed x : int @key end
      declare Reading value : double end
      declare Limit value : double end
      declare Person name : String end
      declare Badge name : String end
      """;

  /** Rules that are told of three steps by an Integer each, and the outputs of all steps. */
  private record Example(String rules, String right, String stock) {}

  private static Example exampleOf(StockFault fault) {
    return switch (fault) {
      case STALE_RESULT ->
          new Example(
              """
              rule fill when Integer(this == 1) then
                insert(new A(0)); insert(new B(5, 1)); insert(new B(1, 9)); insert(new B(5, 2));
              end
              rule raise when Integer(this == 2) $a : A(x == 0) then modify($a) { setX(3) } end
              rule most when A($x : x) accumulate(B(x > $x, $y : y); $most : max($y))
              then out.add($most); end
              """,
              "[9][2][]",
              "[9][9][]");
      case LOST_RESULT ->
          new Example(
              """
              rule add when Integer(this != 2) then insert(new B(0, 0)); end
              rule remove when Integer(this == 2) not Integer(this == 3) $b : B() then delete($b); end
              rule some when accumulate(B(); $n : count(); $n > 0) not (A() and Person())
              then out.add($n); end
              """,
              "[1][][1]",
              "[1][][]");
      case RANGE_INDEX ->
          new Example(
              """
              rule fill when Integer(this == 1) then
                insert(new Reading(Double.NaN)); insert(new Limit(1));
              end
              rule passed when $r : Reading() Limit(value <= $r.value) then out.add("passed"); end
              rule none when $r : Reading() not Limit(value <= $r.value) then out.add("none"); end
              """,
              "[none][][]",
              "[][][]");
      case STALE_BLOCKER ->
          new Example(
              """
              rule fill when Integer(this == 1) then insert(new A(7)); insert(new B(7, 0)); end
              rule move when Integer(this == 2) $b : B() then
                modify($b) { setX(8) } modify($b) { setY(1) }
              end
              rule alone when $a : A() not B(x == $a.x) then out.add("alone"); end
              """,
              "[][alone][]",
              "[][][]");
      case WRONG_BUCKET ->
          new Example(
              """
              rule fill when Integer(this == 1) then
                insert(new Person("Al")); insert(new Badge("Aa"));
              end
              // The two names have one hash code.
              rule rename when Integer(this == 2) $b : Badge(name == "Aa") then
                modify($b) { setName("BB") }
              end
              rule come when Integer(this == 3) then insert(new Person("BB")); end
              rule owns when $p : Person() Badge(name == $p.name) then out.add($p.getName()); end
              """,
              "[][][BB]",
              "[][][]");
      case SHARED_RESULT ->
          new Example(
              """
              rule fill when Integer(this == 1) then insert(new A(0)); insert(new B(0, 0)); end
              rule remove salience 3 when Integer(this == 2) $b : B(y == 0) then delete($b); end
              rule first salience 2 when A() accumulate(B(); $n : count(); $n > 0)
              then out.add("first"); end
              rule add salience 1 when Integer(this == 2) then insert(new B(0, 1)); end
              rule second when A() accumulate(B(); $n : count(); $n > 0) then out.add("second"); end
              """,
              "[first, second][first, second][]",
              "[first, second][first][]");
      case DOUBLED_CALL ->
          new Example(
              """
              query atMost(int n, Keyed k) k := Keyed(x <= n) end
              rule fill when Integer(this == 1) then insert(new Keyed(1)); insert(new Keyed(2)); end
              rule touch when Integer(this == 2) $k : Keyed(x == 2) not A()
              then insert(new A(0)); update($k); end
              rule calls when Keyed($x : x, x == 2) atMost($x, $k;) then out.add($x); end
              """,
              "[2, 2][2, 2][]",
              "[2, 2][2, 2, 2][]");
    };
  }

  @ParameterizedTest
  @EnumSource(StockFault.class)
  void stockIsWrongAndCorgiIsRight(StockFault fault) {
    assumeFalse(DroolsVersion.isBefore(10, 2), "older versions are wrong in other ways");
    Example example = exampleOf(fault);
    KieBase base =
        Compiler.CLASSIC.build(HEADER + example.rules, ConstraintJittingThresholdOption.get(-1));
    assertThat(outputOf(base, Sessions.PHREAK)).as("stock").isEqualTo(example.stock);
    assertThat(outputOf(base, Sessions.CORGI.anyOrder(true))).isEqualTo(example.right);
  }

  private static String outputOf(KieBase base, Settings settings) {
    KieSession session = Corgi.newKieSession(base, settings);
    StringBuilder output = new StringBuilder();
    for (int step = 1; step <= 3; step++) {
      List<Object> out = new ArrayList<>();
      session.setGlobal("out", out);
      session.insert(step);
      session.fireAllRules();
      output.append(out);
    }
    if (settings != Sessions.PHREAK) {
      Sessions.assertPhreakIsEmpty(session);
    }
    session.dispose();
    return output.toString();
  }
}
