package dev.corgi.kie.internal.line.plan;

import static dev.corgi.kie.Twins.build;
import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.RuleStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;
import org.kie.api.conf.SequentialOption;

/** Rules whose order CORGI cannot promise stay on Phreak, unless they allow any order. */
class OrderHazardsTest {
  private static final String JOIN = "$a : A() $b : B(x == $a.x) ";

  private static KieBase twoRules(String attributes, String first, String second) {
    return build(
        "rule one %1$s when %2$s then end rule two %1$s when %3$s then end"
            .formatted(attributes, first.replace("JOIN", JOIN), second.replace("JOIN", JOIN)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          shares a nested group | JOIN not (C() and A()) | JOIN exists (C() and A())
          shares a nested group | JOIN C(x > 1) A()      | JOIN not (C(x > 1) and B())
          shares a nested group | $a : A() accumulate(B() and C(); count()) | $a : A() accumulate(B() and C($x : x); sum($x))
          shares an accumulate  | $a : A() accumulate(B(); count()) C() | $a : A() accumulate(B(); count()) A()
          shares an accumulate  | C() | $a : A() accumulate(B(); count()) (B() or C())
          shares an eval        | JOIN eval($a != null) C() | JOIN eval($a != null) A()
          after a shared join   | JOIN C()               | JOIN accumulate(C(); count())
          after a shared join   | JOIN C()               | JOIN accumulate(A() and C(); count())
          """)
  void staysOnPhreak(String reason, String first, String second) {
    assertThat(Corgi.rules(twoRules("", first, second)))
        .allMatch(rule -> rule.matcher() == Engine.PHREAK)
        .last()
        .matches(rule -> rule.reason().contains(reason) && rule.reason().contains("corgi.order"));
    assertThat(Corgi.rules(twoRules("@corgiOrder(\"any\")", first, second)))
        .filteredOn(RuleStatus::hasJoin)
        .isNotEmpty()
        .allMatch(rule -> rule.matcher() == Engine.CORGI);
  }

  @Test
  void sharedJoinStaysOnPhreakInSequentialMode() {
    String rules =
        "rule one when %s then end rule two when %1$s C() then end rule own when B() C() then end";
    assertThat(Corgi.rules(build(rules.formatted(JOIN), SequentialOption.YES)))
        .extracting(RuleStatus::matcher)
        .containsExactly(Engine.PHREAK, Engine.PHREAK, Engine.CORGI);
  }

  @ParameterizedTest
  @CsvSource({"salience($a.getX()), PHREAK", "activation-group \"g\", PHREAK", "salience 1, CORGI"})
  void conditionalConsequenceRunsOnCorgiWithPlainAttributes(String attribute, Engine matcher) {
    KieBase base =
        build(
            "rule r %s when %s if (x > 0) do[named] C() then then[named] end"
                .formatted(attribute, JOIN));
    assertThat(Corgi.rules(base)).extracting(RuleStatus::matcher).containsExactly(matcher);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          JOIN accumulate(C(); count())              | JOIN C()
          JOIN not (C() and A()) B()                 | JOIN not (C() and A()) C()
          eval(true) A() B()                         | eval(true) B() C()
          JOIN eval($a != null) not (C() and A())    | JOIN C()
          JOIN C(x > 1)                              | JOIN not (C() and A())
          $a : A() accumulate(B($x : x); sum($x))  | $a : A() accumulate(B(); count())
          $a : A() B()                             | $a : A() accumulate(B(); count()) not (C() and A())
          """)
  void otherSharingRunsOnCorgi(String first, String second) {
    assertThat(Corgi.rules(twoRules("", first, second)))
        .extracting(RuleStatus::matcher)
        .containsExactly(Engine.CORGI, Engine.CORGI);
  }
}
