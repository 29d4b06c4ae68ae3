package dev.corgi.kie.internal.line.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.kie.Compiler;
import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.internal.line.call.Layout;
import dev.corgi.kie.internal.line.staging.NodeSource;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.drools.core.reteoo.BetaNode;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Keys stand for a constraint only where they provably say what the compiled constraint says. */
class ConstraintsTest {
  private static final String TYPES =
      """
      package readings;
      declare Customer limit : int  wide : long  real : double  name : String end
      declare Order customer : Customer  amount : int  total : long  name : String end
      """;

  /** Returns the pattern of each constraint, which may read the same customer under two names. */
  private static List<Pattern> patternsOf(Compiler compiler, String... constraints) {
    assumeFalse(
        DroolsVersion.isBefore(10, 2), "older versions have their own copy of this package");
    String rules =
        IntStream.range(0, constraints.length)
            .mapToObj(
                i ->
                    "rule r%d when %s : Customer() Order(%s) then end\n"
                        .formatted(
                            i, constraints[i].contains("$c") ? "$c" : "customer", constraints[i]))
            .collect(Collectors.joining());
    InternalKnowledgeBase base = (InternalKnowledgeBase) compiler.build(TYPES + rules);
    return base.getReteooBuilder().getTerminalNodes().values().stream()
        .flatMap(Arrays::stream)
        .sorted(Comparator.comparing(end -> end.getRule().getName()))
        .map(end -> (BetaNode) end.getLeftTupleSource())
        .map(
            join ->
                Constraints.patternOf(
                    join,
                    new NodeSource(join, false, false),
                    Layout.FIRST,
                    base.getRuleBaseConfiguration()))
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void onlyAComparisonWhoseMeaningIsCertainIsARelation(Compiler compiler) {
    assertThat(
            patternsOf(
                compiler,
                "amount > $c.limit",
                "$c.limit + 1 <= amount",
                "amount > customer.limit",
                "amount < (int) $c.real",
                "amount < $c.limit * 2",
                "!(amount < $c.limit)"))
        .extracting(
            pattern -> pattern.conditions().stream().anyMatch(one -> one.relation() != null))
        .containsExactly(true, true, false, false, true, true);
  }

  @ParameterizedTest
  @EnumSource(Compiler.class)
  void equalKeysImplyOnlyAComparisonThatLosesNothing(Compiler compiler) {
    assertThat(
            patternsOf(
                compiler,
                "amount == $c.limit",
                "name == $c.name, total == $c.wide",
                "total == $c.limit",
                "amount == $c.real",
                "amount == (int) $c.real",
                "name == $c.name, amount == $c.wide"))
        .satisfies(all -> assertThat(all.subList(0, 3)).allMatch(one -> one.lookup().agrees()))
        .satisfies(all -> assertThat(all.subList(0, 2)).allMatch(one -> one.lookup().width() > 0))
        .satisfies(
            all ->
                assertThat(all.subList(3, 6))
                    .filteredOn(one -> one.lookup().width() == one.conditions().size())
                    .isNotEmpty()
                    .noneMatch(one -> one.lookup().agrees()));
  }
}
