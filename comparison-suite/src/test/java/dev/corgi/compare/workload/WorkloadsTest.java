package dev.corgi.compare.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.workload.shop.Shop;
import dev.corgi.kie.Settings;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;

/** The workloads at small sizes: they do some work, and the same on both matchers. */
class WorkloadsTest {
  private static KieBase compile(String drl) {
    return Kjar.of(Compiler.CLASSIC, drl).load();
  }

  private static String outcome(KieBase base, Contender engine, Settings settings, Job job) {
    Digest digest = new Digest();
    engine.serve(base, settings, job, digest).run();
    return job.outcome(digest);
  }

  private static String agreed(KieBase base, Workload workload, int size, Settings corgi) {
    String expected =
        outcome(base, Contender.PHREAK, Contender.PHREAK.settings(), workload.jobs().apply(size));
    assertThat(outcome(base, Contender.CORGI, corgi, workload.jobs().apply(size)))
        .isEqualTo(expected)
        .contains("checksum")
        .doesNotStartWith("0 ");
    return expected;
  }

  private static String agreed(String name, int size) {
    Workload workload = Workloads.named(name);
    return agreed(compile(workload.drl()), workload, size, Contender.CORGI.settings());
  }

  static Stream<String> shapes() {
    return Workloads.select(List.of("requests", "everyday", "assorted")).stream()
        .map(Workload::name);
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void everydayShapeFiresAlike(String name) {
    // Under one order in a hundred ever passes the three-fact test.
    assertThat(agreed(name, name.equals("three-fact-test") ? 2000 : 60))
        .doesNotContain("(checksum 0)");
  }

  static Stream<String> loose() {
    return Loose.workloads().stream().map(Workload::name).filter(name -> name.endsWith("/batches"));
  }

  @ParameterizedTest
  @MethodSource("loose")
  void looseRuleFiresAlike(String name) {
    assertThat(agreed(name, 300)).contains("firings");
  }

  @ParameterizedTest
  @CsvSource({
    "greedy, 8, a valid seating of 8 guests in 8 firings",
    "waltz, 3, the true labels of 45 lines",
    "sudoku, 1, the solutions of 1 grids",
    "best-match, 9, 1 firings",
    "best-sum, 9, 1 firings",
    "best-ends, 9, 1 firings",
    "count-chains, 9, 1 firings",
    "not-per-pair, 9, 18 firings"
  })
  void puzzleOrConstructFiresAlike(String name, int size, String expected) {
    assertThat(agreed(name, size)).startsWith(expected);
  }

  static Stream<String> dense() {
    return Dense.workloads().stream().map(Workload::name);
  }

  @ParameterizedTest
  @MethodSource("dense")
  void denseRuleFiresAlikePastTheLookAhead(String name) {
    Workload workload = Workloads.named(name);
    Settings early = Contender.CORGI.settings().lookahead(20);
    assertThat(agreed(compile(workload.drl()), workload, 60, early)).contains("firings");
  }

  @Test
  void calledQueryFiresAlikeOnWhicheverMatcherTakesIt() {
    Workload workload = Workloads.named("query-pairs");
    Settings lenient = Contender.CORGI.settings().allowFallback(true);
    assertThat(agreed(compile(workload.drl()), workload, 10, lenient)).startsWith("5 firings");
  }

  @Test
  void largeRuleBaseFiresAlike() {
    KieBase sample = compile(LargeRuleBase.drl(10));
    for (Workload workload : LargeRuleBase.workloads()) {
      assertThat(workload.drl().lines().filter(line -> line.startsWith("rule ")).distinct().count())
          .isEqualTo(5000);
      agreed(sample, workload, workload.size(), Contender.CORGI.settings());
    }
  }

  @ParameterizedTest
  @CsvSource({"greedy, not valid", "waltz, labelling is wrong", "sudoku, not solved"})
  void unsolvedPuzzleIsAnError(String name, String words) {
    Workload workload = Workloads.named(name);
    KieBase base = compile(workload.drl());
    Job job = workload.jobs().apply(2);
    assertThatThrownBy(() -> outcome(base, Contender.FLOOR, Contender.FLOOR.settings(), job))
        .hasMessageContaining(words);
  }

  @Test
  void checksumTellsFactsOfAShopApart() {
    Shop shop = new Shop(20);
    for (List<?> facts : List.of(shop.customers(), shop.orders(), shop.lines(), shop.products())) {
      assertThat(facts.stream().map(FactNumbers::of)).doesNotHaveDuplicates();
    }
  }

  @Test
  void familiesAndSingleNamesSelectEachWorkloadOnce() {
    assertThat(Workloads.names()).doesNotHaveDuplicates();
    assertThat(Workloads.select(List.of("tags", "everyday", "band")))
        .hasSize(20)
        .extracting(Workload::name)
        .startsWith("tags")
        .endsWith("band");
    assertThatThrownBy(() -> Workloads.select(List.of("evryday")))
        .isInstanceOf(BadInput.class)
        .hasMessageContaining("everyday");
  }

  @Test
  void releasedNamesStay() {
    assertThat(Workloads.select(List.of("blow-ups", "ordinary")))
        .extracting(Workload::name)
        .contains(
            ("late-link band churn pigeonhole-10 valentine-all manners pigeonhole-30 dead-end-range"
                    + " dead-end-predicate valentine-first chain updates minimum keyed-not sum"
                    + " predicate")
                .split(" "));
  }
}
