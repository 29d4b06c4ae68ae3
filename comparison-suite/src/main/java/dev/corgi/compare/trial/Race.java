package dev.corgi.compare.trial;

import dev.corgi.compare.fork.Answer;
import dev.corgi.compare.fork.Meter;
import dev.corgi.compare.fork.Status;
import dev.corgi.compare.report.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** Times two engines in turns, so that whatever else the machine does slows both alike. */
final class Race {
  private static final long TURN_MILLIS = 200;

  private final Side phreak;
  private final Side corgi;
  private final List<Speed.Round> rounds = new ArrayList<>();

  Race(Side phreak, Side corgi) {
    this.phreak = phreak;
    this.corgi = corgi;
  }

  /**
   * Runs until the ratio settles or the time is up, and gives each side its cost.
   *
   * @return null if an engine failed
   */
  @Nullable Speed run(long seconds) {
    long end = System.nanoTime() + seconds * 1_000_000_000;
    long[] compiled = new long[2];
    Speed speed;
    do {
      long start = System.nanoTime();
      double[] millis = new double[2];
      long compiling = 0;
      for (int turn = 0; turn < 2; turn++) {
        // Each goes first in every other round.
        int index = (turn + rounds.size()) % 2;
        Side side = index == 0 ? phreak : corgi;
        Answer<Trial.Lap> lap = side.ask(new Trial.Turn(side.trial, TURN_MILLIS), Trial.Lap.class);
        if (!lap.isOk()) {
          side.cost = Measurement.missing("run", side.engine, lap);
          return null;
        }
        millis[index] = lap.get().millis();
        compiling = Math.max(compiling, lap.get().compilerMillis() - compiled[index]);
        compiled[index] = lap.get().compilerMillis();
      }
      rounds.add(
          new Speed.Round(
              millis[0], millis[1], compiling * 1e6 / (double) (System.nanoTime() - start)));
      speed = Speed.of(rounds);
    } while (!speed.settled() && System.nanoTime() < end);
    finish(phreak, Speed.Round::phreakMillis);
    finish(corgi, Speed.Round::corgiMillis);
    return speed;
  }

  private void finish(Side side, ToDoubleFunction<Speed.Round> time) {
    double[] samples = Speed.counted(rounds).stream().mapToDouble(time).toArray();
    Answer<Meter.Cost> weight =
        side.fired.get().disposed()
            ? Answer.none(Status.SKIPPED, "")
            : side.ask(new Trial.Weigh(side.trial), Meter.Cost.class);
    side.cost =
        new Measurement(
            "run",
            side.engine,
            Status.OK,
            "",
            StatUtils.percentile(samples, 50),
            Meter.error(samples),
            null,
            weight.isOk() ? weight.get().retained() : null);
  }

  /** Times an engine that has nothing to be held against. */
  static void alone(Side side, long seconds) {
    Answer<Meter.Cost> cost = side.ask(new Trial.Measure(side.trial, seconds), Meter.Cost.class);
    side.cost = Measurement.of("run", side.engine, cost);
  }
}
