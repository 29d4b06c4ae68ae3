package dev.corgi.compare.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.workload.Contender;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Workload;
import dev.corgi.compare.workload.Workloads;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shortest races there are, in real JVMs. */
class RaceTest {
  private static final Race.Length SHORTEST = new Race.Length(1, 1, 0);
  private static final Caps CAPS = new Caps(256, 600);
  private static final Workload TAGS = Workloads.named("tags");

  @Test
  @Tag("slow")
  void listsFirstRunsBesideWarmOnesAndComparesTheFirings() {
    Findings findings = new Findings();
    Bench.Plan plan =
        new Bench.Plan(
            List.of(TAGS), List.of(Compiler.CLASSIC), List.of(Contender.values()), 1, true, CAPS);
    List<Measurement> row =
        new MixedBench(plan, SHORTEST, findings).measure(plan.workloads(), Compiler.CLASSIC);
    assertThat(row)
        .allSatisfy(measurement -> assertThat(measurement.millis()).isPositive())
        .extracting(Measurement::engine)
        .containsExactly("CORGI, first run", "Phreak, first run", "CORGI", "Phreak");
    assertThat(row.subList(2, 4))
        .allSatisfy(measurement -> assertThat(measurement.retainedBytes()).isPositive());
    assertThat(findings.lines()).containsExactly("tags: 3,370 firings on CORGI and Phreak.");
  }

  @Test
  void failureOfOneEntryLeavesTheOthersRacing(@TempDir Path folder) {
    Race.Entry broken =
        new Race.Entry("forall", Contender.PHREAK, new Kjar(folder.resolve("no.jar").toString()));
    Race.Entry sound =
        new Race.Entry(TAGS.name(), Contender.PHREAK, Kjar.of(Compiler.CLASSIC, TAGS.drl()));
    Map<Race.Entry, Answer<Race.Finish>> results =
        Race.run(List.of(broken, sound), SHORTEST, 1, CAPS);
    assertThat(results.values())
        .extracting(Answer::status)
        .containsExactly(Status.FAILED, Status.OK);
  }
}
