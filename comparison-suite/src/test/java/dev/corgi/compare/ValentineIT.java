package dev.corgi.compare;

import static org.assertj.core.api.Assertions.assertThat;

import dev.corgi.compare.fork.Caps;
import dev.corgi.compare.fork.Fork;
import dev.corgi.compare.input.Compiler;
import dev.corgi.compare.report.Sweep;
import dev.corgi.compare.workload.Kjar;
import dev.corgi.compare.workload.Valentine;
import dev.corgi.compare.workload.ValentineCase;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The counts of the Valentine workload, which were worked out without a matcher. */
@Tag("slow")
class ValentineIT {
  private static ValentineCase.Fired fire(
      Fork fork, String engine, int valentines, Valentine.Reading reading) {
    Valentine rule = new Valentine(valentines, reading);
    return fork.ask(
            new ValentineCase.Check(
                new ValentineCase(engine, Kjar.of(Compiler.MODEL, rule.drl()), rule, 50, true)),
            ValentineCase.Fired.class)
        .get();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"PAPER | 597 12,762 263,394", "PROSE | 46 744 12,474"})
  void everyMatchFiresInPhreaksOrder(Valentine.Reading reading, String counts) {
    try (Fork fork = new Fork(new Caps(512, 300), List.of())) {
      for (int valentines = 1; valentines <= 3; valentines++) {
        ValentineCase.Fired fired = fire(fork, Sweep.CORGI, valentines, reading);
        assertThat(fired.matches()).startsWith(counts.split(" ")[valentines - 1] + " firings");
        assertThat(fired).isEqualTo(fire(fork, Sweep.PHREAK, valentines, reading));
      }
    }
  }

  @Test
  void fiveMillionMatchesFireInASmallHeap() {
    try (Fork fork = new Fork(new Caps(96, 300), List.of())) {
      assertThat(fire(fork, Sweep.CORGI, 4, Valentine.Reading.PAPER).matches())
          .startsWith("5,221,728 firings");
    }
  }
}
