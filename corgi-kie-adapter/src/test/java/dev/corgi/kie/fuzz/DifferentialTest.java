package dev.corgi.kie.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.corgi.kie.DroolsVersion;
import dev.corgi.kie.Sessions;
import dev.corgi.kie.Settings;
import dev.corgi.kie.fuzz.Verdict.Outcome;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;

/** Random rule bases and scripts on both matchers. {@link Fuzz} runs more, and shrinks a seed. */
class DifferentialTest {
  /** Seeds beyond those of the usual run that once failed, each for another reason. */
  @ParameterizedTest
  @ValueSource(ints = {1624, 5200, 6146, 8742, 8854, 11334, 11456, 14257, 25295, 25362})
  void rareProgramFiresAsPhreak(int seed) {
    Program program = Generator.program(seed, Recipe.BASIC);
    Verdict verdict = Verdict.of(program, program.build());
    assertThat(verdict.outcome())
        .as(verdict.why())
        .isIn(
            DroolsVersion.isBefore(10, 2)
                ? List.of(Outcome.AGREES, Outcome.STOCK_FAULT)
                : List.of(Outcome.AGREES));
  }

  /** Stock throws in most scripts of this kind, so this one comes from a shrunk seed. */
  @Test
  void cancelledMatchThatAFilterHadRejectedResetsItsRulesSalience() {
    assumeFalse(DroolsVersion.isBefore(10, 1), "older versions throw in this one too");
    String rest =
        """
        activation-group "x" when
        accumulate(B() and B($i : i, j >= 1); $least : min($i)) $b : B($own : i)
        then t.fired("%s", new Object[] {$own}); end
        """;
    Program program =
        Generator.program(58, Recipe.fromSystemProperties(12, false))
            .with(
                List.of(
                    List.of("rule r1\n", rest.formatted("r1")),
                    List.of("rule r2\n", "salience($own)\n", rest.formatted("r2"))),
                List.of(
                    new Program.Op(Program.Kind.INSERT, 1, 913),
                    new Program.Op(Program.Kind.INSERT, 1, 309),
                    new Program.Op(Program.Kind.SET_J, 90, 849),
                    new Program.Op(Program.Kind.FIRE, 2, 3),
                    new Program.Op(Program.Kind.INSERT, 115, 661),
                    new Program.Op(Program.Kind.FIRE_FILTERED, 2, 5),
                    new Program.Op(Program.Kind.SET_J, 192, 568),
                    new Program.Op(Program.Kind.FIRE, 0, 1)));
    KieBase base = program.build();
    Settings settings = Sessions.CORGI.anyOrder(true);
    assertThat(
            new Execution(program, base, settings, Execution.WHOLE, Variant.Extra.NONE).tracker.log)
        .isEqualTo(
            Execution.onPhreak(program, base, Execution.WHOLE, Variant.Extra.NONE).tracker.log);
  }

  @ParameterizedTest(name = "{0} facts")
  @CsvSource({"12, 0, 60", "120, 200, 20", "2000, 320, 4"})
  void firesAsPhreak(int facts, int from, int programs) {
    run(Recipe.fromSystemProperties(facts, false), from, programs);
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0} facts")
  @CsvSource({"12, 60, 60", "120, 220, 40", "2000, 324, 8"})
  void moreProgramsFireAsPhreak(int facts, int from, int programs) {
    firesAsPhreak(facts, from, programs);
  }

  @ParameterizedTest(name = "{0} facts")
  @CsvSource({"12, 400, 40", "120, 500, 24"})
  void seesUnannouncedChangesAsPhreak(int facts, int from, int programs) {
    run(Recipe.fromSystemProperties(facts, true), from, programs);
  }

  @Tag("slow")
  @Test
  void seesUnannouncedChangesAmongThousands() {
    seesUnannouncedChangesAsPhreak(2000, 616, 12);
  }

  private static void run(Recipe recipe, int from, int programs) {
    Campaign campaign = new Campaign(recipe, from, programs);
    System.out.print(campaign);
    assertThat(campaign.failures()).as("seeds that fail").isEmpty();
    assertThat(campaign.agreed())
        .as("programs that agree to their end")
        .isGreaterThan(programs / 2);
  }
}
