package dev.corgi.compare.fork;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.apache.commons.math3.stat.StatUtils;

/** Measures time and retained heap inside a forked JVM. */
public final class Meter {
  private static final int SAMPLES = 9;

  private static final List<MemoryPoolMXBean> HEAP =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && pool.getCollectionUsage() != null)
          .toList();

  private Meter() {}

  /** The median of some samples and half their interquartile range, in milliseconds. */
  public record Timing(double millis, double error) {}

  private static Timing time(LongSupplier run, long warmUpMillis, long measureMillis) {
    double warm = mean(run, warmUpMillis);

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

  private static <T> long nanos(Supplier<T> make, Consumer<T> dispose) {
    long start = System.nanoTime();
    T made = make.get();
    long nanos = System.nanoTime() - start;
    dispose.accept(made);
    return nanos;
  }

  /** Time and retained heap. */
  public record Cost(Timing timing, long retained) {}

  /**
   * Measures both. A run that takes longer than the warm-up and the measurement together is the
   * only one.
   *
   * @param prepare gives, untimed, the way to make one thing
   */
  public static <T> Cost cost(
      Supplier<Supplier<T>> prepare, Consumer<T> dispose, long warmUpMillis, long measureMillis) {
    Supplier<T> make = prepare.get();
    long[] first = new long[1];
    long retained =
        retained(
            () -> {
              long start = System.nanoTime();
              T made = make.get();
              first[0] = System.nanoTime() - start;
              return made;
            },
            dispose);
    if (first[0] / 1e6 > warmUpMillis + measureMillis) {
      return new Cost(new Timing(first[0] / 1e6, 0), retained);
    }
    return new Cost(
        time(() -> nanos(prepare.get(), dispose), warmUpMillis, measureMillis),
        retained(prepare.get(), dispose));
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
    long used = 0;
    for (MemoryPoolMXBean pool : HEAP) {
      used += pool.getCollectionUsage().getUsed();
    }
    return used;
  }
}
