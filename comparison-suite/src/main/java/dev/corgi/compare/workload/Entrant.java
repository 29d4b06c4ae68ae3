package dev.corgi.compare.workload;

import dev.corgi.compare.fork.Meter;
import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** One engine, ready to run one Valentine case. */
interface Entrant {
  /** Runs once, and returns the checksum of its firings and, if it promises one, of their order. */
  ValentineCase.Fired check() throws IOException;

  ValentineCase.Cost measure(long warmUpMillis) throws IOException;

  /** Measures an engine that runs in this JVM. */
  static <T> ValentineCase.Cost measure(Supplier<T> run, Consumer<T> dispose, long warmUpMillis) {
    return new ValentineCase.Cost(
        Meter.time(() -> Meter.nanos(run, dispose), warmUpMillis, ValentineCase.MEASURE_MILLIS),
        Meter.retained(run, dispose));
  }
}
