package dev.corgi.compare.benchmark;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/** The times of one workload's runs in one JVM, in milliseconds and in order. */
final class Runs {
  private final List<Double> times = new ArrayList<>();
  private double spent;

  void add(double... more) {
    for (double time : more) {
      spent += times.isEmpty() ? 0 : time;
      times.add(time);
    }
  }

  /** Returns the time after the first run, which could use up all that is meant for warming. */
  double spent() {
    return spent;
  }

  double first() {
    return times.get(0);
  }

  /** Returns the median of the later half. */
  double warm() {
    return later(50);
  }

  /** Returns half the interquartile range of the later half. */
  double error() {
    return (later(75) - later(25)) / 2;
  }

  private double later(int percentile) {
    return StatUtils.percentile(
        times.stream().skip(times.size() / 2).mapToDouble(Double::doubleValue).toArray(),
        percentile);
  }
}
