package dev.corgi.kie.fuzz;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Ends runs that loop for ever, as stock Drools does on a few programs after corrupting a list. */
final class Watchdog {
  static final class Overrun extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Overrun(StackTraceElement[] where) {
      super("does not end");
      setStackTrace(where);
    }
  }

  private Watchdog() {}

  private static long millisCollecting() {
    return ManagementFactory.getGarbageCollectorMXBeans().stream()
        .mapToLong(GarbageCollectorMXBean::getCollectionTime)
        .sum();
  }

  /** Runs a task for some seconds of processor time, so that a busy machine changes nothing. */
  @SuppressWarnings("deprecation") // Neither matcher's loops look at the interrupt flag.
  static <T> T run(int seconds, Supplier<T> task) {
    FutureTask<T> run = new FutureTask<>(task::get);
    Thread thread = new Thread(run);
    thread.setDaemon(true);
    long collected = millisCollecting();
    thread.start();
    while (true) {
      try {
        return run.get(100, TimeUnit.MILLISECONDS);
      } catch (TimeoutException stillRunning) {
        long used = ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId());
        // A run that has filled the heap gets next to no time of its own.
        used += TimeUnit.MILLISECONDS.toNanos(millisCollecting() - collected) / 2;
        if (used > TimeUnit.SECONDS.toNanos(seconds)) {
          Overrun overrun = new Overrun(thread.getStackTrace());
          thread.stop();
          throw overrun;
        }
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException thrown
            ? thrown
            : new IllegalStateException(e.getCause());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException(e);
      }
    }
  }
}
