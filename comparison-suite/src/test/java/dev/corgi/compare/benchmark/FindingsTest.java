package dev.corgi.compare.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.report.Measurement;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.workload.Contender;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** From given times to the figures that a report states. */
class FindingsTest {
  private final Findings findings = new Findings();

  private static Measurement took(String label, String engine, double millis, long kilobytes) {
    return new Measurement(label, engine, Status.OK, "", millis, null, null, kilobytes << 10);
  }

  private static Answer<WorkloadCheck.Seen> saw(String outcome) {
    return new Answer<>(Status.OK, new WorkloadCheck.Seen(outcome, 0, 1, Map.of("r", true)), "");
  }

  private List<String> summary(Measurement... measurements) {
    findings.summarise(new Sweep("Shapes", "Workload", false, List.of(measurements)));
    return findings.lines();
  }

  @Test
  void statesMeanWorstFirstRunsAndHeap() {
    List<String> lines =
        summary(
            took("wins", Sweep.CORGI, 1, 3072),
            took("wins", Sweep.PHREAK, 8, 2048),
            took("wins", Findings.firstRun(Sweep.CORGI), 10, 0),
            took("wins", Findings.firstRun(Sweep.PHREAK), 30, 0),
            took("loses", Sweep.CORGI, 2, 900),
            took("loses", Sweep.PHREAK, 1, 100));
    assertThat(lines).hasSize(3);
    assertThat(lines.get(0)).contains("is 2.00x (2 of 2", "worst is 0.5x (loses)", "on: loses.");
    assertThat(lines.get(1)).contains("first runs", "is 3.00x (1 of 2", "on: none.");
    assertThat(lines.get(2)).contains("at most 1.5x as much (wins)");
  }

  @Test
  void lossWithinTheErrorBarsIsCalledSo() {
    List<String> lines =
        summary(
            new Measurement("noisy", Sweep.CORGI, Status.OK, "", 11.0, 4.0, null, null),
            new Measurement("noisy", Sweep.PHREAK, Status.OK, "", 6.0, 2.0, null, null),
            new Measurement("clear", Sweep.CORGI, Status.OK, "", 11.0, 1.0, null, null),
            new Measurement("clear", Sweep.PHREAK, Status.OK, "", 6.0, 2.0, null, null));
    assertThat(lines.get(0)).endsWith("slower on: noisy (within the noise), clear.");
  }

  @Test
  void meanNamesWhatCorgiDidNotFinish() {
    List<String> lines =
        summary(
            took("wins", Sweep.CORGI, 1, 0),
            took("wins", Sweep.PHREAK, 8, 0),
            Measurement.missing("hangs", Sweep.CORGI, Answer.none(Status.TIMED_OUT, "")),
            took("hangs", Sweep.PHREAK, 1, 0));
    assertThat(lines.get(0)).contains("(1 of 2", "did not finish: hangs");
  }

  @Test
  void otherFiringsAreADisagreement() {
    Map<Contender, Answer<WorkloadCheck.Seen>> seen =
        Map.of(
            Contender.CORGI, saw("2 firings (checksum 5)"),
            Contender.PHREAK, saw("2 firings (checksum 6)"));
    assertThat(findings.compare("tags", seen)).isFalse();
    assertThat(findings.agree()).isFalse();
    assertThat(findings.lines()).singleElement().asString().contains("tags", "DIFFER");
  }

  @Test
  void warmTimeIsTheMedianOfTheLaterHalf() {
    Runs runs = new Runs();
    runs.add(90);
    runs.add(50, 40, 3, 7, 4);
    assertThat(runs.first()).isEqualTo(90);
    assertThat(runs.spent()).isEqualTo(104);
    assertThat(runs.warm()).isEqualTo(4);
    assertThat(runs.error()).isEqualTo(2);
  }
}
