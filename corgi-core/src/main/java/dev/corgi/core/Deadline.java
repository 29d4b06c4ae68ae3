package dev.corgi.core;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** When a call must give up: once its thread is interrupted, or its time limit has passed. */
final class Deadline {
  static final Deadline NONE = new Deadline(null);

  /** A longer limit would overflow a count of nanoseconds. */
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private final @Nullable Duration limit;
  private final long end;

  private Deadline(@Nullable Duration limit) {
    this.limit = limit;
    end = limit == null ? 0 : System.nanoTime() + limit.toNanos();
  }

  static Deadline after(Duration limit) {
    if (requireNonNull(limit, "limit").isNegative()) {
      throw new IllegalArgumentException("The time limit is " + limit + ". Give zero or more.");
    }
    return limit.compareTo(LONGEST) > 0 ? NONE : new Deadline(limit);
  }

  boolean hasCome() {
    return Thread.currentThread().isInterrupted()
        || (limit != null && System.nanoTime() - end >= 0);
  }

  /** Returns what to throw once it has come. */
  RuntimeException failureOf(Query query) {
    return limit == null || Thread.currentThread().isInterrupted()
        ? new CancellationException("The thread was interrupted in " + query)
        : new TimeLimitException(query, limit);
  }

  void check(Query query) {
    if (hasCome()) {
      throw failureOf(query);
    }
  }
}
