package dev.corgi.compare.fork;

import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.StatUtils;

/** Measures time and retained heap inside a forked JVM. */
public final class Meter {
  private static final int SAMPLES = 9;

  private Meter() {}

  /** The median of some samples and half their interquartile range, in milliseconds. */
  public record Timing(double millis, double error) {}

  /**
   * Warms up and then measures, each for about as long as given.
   *
   * @param run runs once and returns the nanoseconds that count
   */
  public static Timing time(LongSupplier run, long warmUpMillis, long measureMillis) {
    double warm = mean(run, warmUpMillis);
    if (warm > warmUpMillis + measureMillis) {
      return new Timing(warm, 0);
    }
    double[] samples = new double[warm * SAMPLES > measureMillis ? 3 : SAMPLES];
    Arrays.setAll(samples, i -> mean(run, measureMillis / SAMPLES));
    return new Timing(
        StatUtils.percentile(samples, 50),
        (StatUtils.percentile(samples, 75) - StatUtils.percentile(samples, 25)) / 2);
  }

  private static double mean(LongSupplier run, long millis) {
    long end = System.nanoTime() + millis * 1_000_000;
    long total = 0;
    int count = 0;
    do {
      total += run.getAsLong();
      count++;
    } while (System.nanoTime() < end);
    return total / 1e6 / count;
  }

  /** Returns the nanoseconds that making something takes, and then lets go of it. */
  public static <T> long nanos(Supplier<T> make, Consumer<T> dispose) {
    long start = System.nanoTime();
    T made = make.get();
    long nanos = System.nanoTime() - start;
    dispose.accept(made);
    return nanos;
  }

  /** Returns the bytes that are freed when something that was made is let go. */
  public static <T> long retained(Supplier<T> make, Consumer<T> dispose) {
    try {
      return Math.max(0, liveWith(make, dispose) - live());
    } finally {
      // The facts that it was made from do not count.
      Reference.reachabilityFence(make);
    }
  }

  private static <T> long liveWith(Supplier<T> make, Consumer<T> dispose) {
    T made = make.get();
    long live = live();
    dispose.accept(made);

    return live;
  }

  private static long live() {
    System.gc();
    return java.lang.management.ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(
            pool ->
                pool.getType() == java.lang.management.MemoryType.HEAP
                    && pool.getCollectionUsage() != null)
        .mapToLong(pool -> pool.getCollectionUsage().getUsed())
        .sum();
  }
}
