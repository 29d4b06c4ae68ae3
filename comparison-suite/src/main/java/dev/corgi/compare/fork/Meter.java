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
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/** Measures time and retained heap inside a forked JVM. */
public final class Meter {
  private static final int SAMPLES = 9;

  /** A first run up to this many times too slow may have been slow only for being cold. */
  private static final int SECOND_CHANCE = 2;

  private static final List<MemoryPoolMXBean> HEAP =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && pool.getCollectionUsage() != null)
          .toList();

  private Meter() {}

  /**
   * Returns the median time of making a thing, over the runs that fit in some milliseconds. A mean
   * would count the moments in which another process had the processor.
   */
  public static <T> double median(Supplier<Supplier<T>> prepare, Consumer<T> dispose, long millis) {
    long end = System.nanoTime() + millis * 1_000_000;
    DoubleStream.Builder times = DoubleStream.builder();
    do {
      times.add(run(prepare.get(), () -> 0, dispose).millis);
    } while (System.nanoTime() < end);
    return StatUtils.percentile(times.build().toArray(), 50);
  }

  private static <T> double mean(Supplier<Supplier<T>> prepare, Consumer<T> dispose, long millis) {
    long end = System.nanoTime() + millis * 1_000_000;
    double total = 0;
    int count = 0;
    do {
      total += run(prepare.get(), () -> 0, dispose).millis;
      count++;
    } while (System.nanoTime() < end);
    return total / count;
  }

  /** Times the making of a thing, and weighs the heap before disposing of it. */
  private static <T> Cost run(Supplier<T> make, LongSupplier weigh, Consumer<T> dispose) {
    long start = System.nanoTime();
    T made = make.get();
    Cost cost = new Cost((System.nanoTime() - start) / 1e6, 0, weigh.getAsLong());
    dispose.accept(made);
    return cost;
  }

  /**
   * Time and retained heap.
   *
   * @param millis the median of some samples
   * @param error half their interquartile range
   */
  public record Cost(double millis, double error, long retained) {}

  /**
   * Measures both. If the second run takes longer than the warm-up and the measurement together, or
   * the first several times that, it is the last.
   *
   * @param prepare gives, untimed, the way to make one thing
   */
  public static <T> Cost cost(
      Supplier<Supplier<T>> prepare, Consumer<T> dispose, long warmUpMillis, long measureMillis) {
    long allowed = warmUpMillis + measureMillis;
    Cost last = once(prepare.get(), dispose);
    if (last.millis > allowed && last.millis < SECOND_CHANCE * allowed) {
      last = once(prepare.get(), dispose);
    }
    if (last.millis > allowed) {
      return last;
    }
    double warm = mean(prepare, dispose, warmUpMillis);
    double[] samples = new double[warm * SAMPLES > measureMillis ? 3 : SAMPLES];
    Arrays.setAll(samples, i -> mean(prepare, dispose, measureMillis / SAMPLES));
    return new Cost(
        StatUtils.percentile(samples, 50), error(samples), once(prepare.get(), dispose).retained);
  }

  /** Returns half the interquartile range. */
  public static double error(double[] samples) {
    return (StatUtils.percentile(samples, 75) - StatUtils.percentile(samples, 25)) / 2;
  }

  /** Measures one run, and the bytes that are freed when what it made is let go. */
  public static <T> Cost once(Supplier<T> make, Consumer<T> dispose) {
    try {
      // In a method of its own, so that no variable holds the thing afterwards.
      Cost held = run(make, Meter::live, dispose);
      return new Cost(held.millis, 0, Math.max(0, held.retained - live()));
    } finally {
      // The facts that it was made from do not count.
      Reference.reachabilityFence(make);
    }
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
