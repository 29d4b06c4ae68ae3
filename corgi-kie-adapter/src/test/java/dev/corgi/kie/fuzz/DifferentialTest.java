package dev.corgi.kie.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;

/**
 * Random rule bases and scripts on both matchers. {@code -Dfuzz.programs} and {@code -Dfuzz.from}
 * choose the seeds; a failure is shrunk to a file in {@code target/fuzz}.
 */
class DifferentialTest {
  private static final int FROM = Integer.getInteger("fuzz.from", 0);
  private static final int PROGRAMS = Integer.getInteger("fuzz.programs", 400);

  /** Seeds that show a difference which docs/compatibility.md lists. */
  private static final Map<Integer, String> KNOWN =
      Map.ofEntries(
          Map.entry(17, "Phreak loses an update at a shared nested group"),
          Map.entry(4936, "Phreak loses a match where forall follows collect"),
          Map.entry(15874, "Phreak loses a match where forall follows collect"),
          Map.entry(5705, "null in Phreak's range index"),
          Map.entry(11653, "null in Phreak's range index"),
          Map.entry(6466, "NaN in Phreak's range index"),
          Map.entry(9581, "Phreak accumulates the wrong facts after an or"),
          Map.entry(9582, "Phreak accumulates the wrong facts after an or"),
          Map.entry(7983, "lock-on-active after the agenda was cleared"),
          Map.entry(10485, "no-loop and the match of a fact with itself"),
          Map.entry(11886, "an activation group after a nested accumulate"));

  private static final int SHRUNK_FAILURES = Integer.getInteger("fuzz.shrink", 10);

  /** Seeds beyond those of the usual run that once failed, each for another reason. */
  @ParameterizedTest
  @ValueSource(ints = {1624, 5200, 6146, 8742, 8854, 11334, 11456, 14257, 25295, 25362})
  void rareProgramFiresAsPhreak(int seed) {
    Program program = Generator.program(seed);
    Verdict verdict = Verdict.of(program, program.build());
    assertThat(verdict.failure()).isNull();
    assertThat(verdict.compared()).isTrue();
  }

  @Test
  void firesAsPhreak() throws IOException {
    List<Verdict> verdicts = new ArrayList<>();
    List<Integer> failures = new ArrayList<>();
    int rejected = 0;
    for (int seed = FROM; seed < FROM + PROGRAMS; seed++) {
      Program program = Generator.program(seed);
      KieBase base;
      try {
        base = program.build();
      } catch (RuntimeException doesNotCompile) {
        rejected++;
        continue;
      }
      Verdict verdict = Verdict.of(program, base);
      verdicts.add(verdict);
      if (verdict.failure() != null
          && !KNOWN.containsKey(seed)
          && failures.add(seed)
          && failures.size() <= SHRUNK_FAILURES) {
        Program small = Shrinker.shrink(program, other -> other.failure() != null);
        Path file = Files.createDirectories(Path.of("target", "fuzz")).resolve(seed + ".drl");
        Files.writeString(
            file, "// " + Verdict.of(small, small.build()).failure() + "\n" + small.asFile());
      }
    }
    long compared = verdicts.stream().filter(Verdict::compared).count();
    System.out.printf(
        "%d programs: %d compared, %d do not compile, %d crash stock Drools, %d show a fault in it;"
            + " %d firings; %d later runs, %d in another order; failures %s%n",
        PROGRAMS,
        compared,
        rejected,
        verdicts.stream().filter(verdict -> verdict == Verdict.SKIPPED).count(),
        verdicts.stream().filter(verdict -> verdict == Verdict.STOCK_FAULT).count(),
        verdicts.stream().mapToLong(Verdict::firings).sum(),
        verdicts.stream().mapToLong(Verdict::runs).sum(),
        verdicts.stream().filter(Verdict::reordered).count(),
        failures);
    assertThat(failures).as("seeds that fail; see target/fuzz").isEmpty();
    assertThat(compared).isGreaterThan(PROGRAMS * 3L / 4);
  }
}
