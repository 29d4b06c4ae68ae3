package dev.corgi.kie.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.kie.fuzz.Verdict.Outcome;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random rule bases and scripts on both matchers. {@link Fuzz} runs more, and shrinks a seed. */
class DifferentialTest {
  /** Seeds beyond those of the usual run that once failed, each for another reason. */
  @ParameterizedTest
  @ValueSource(ints = {1624, 5200, 6146, 8742, 8854, 11334, 11456, 14257, 25295, 25362})
  void rareProgramFiresAsPhreak(int seed) {
    Program program = Generator.program(seed, Recipe.BASIC);
    Verdict verdict = Verdict.of(program, program.build());
    assertThat(verdict.outcome()).as(verdict.why()).isEqualTo(Outcome.AGREES);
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
