package dev.corgi.core;

import java.time.Duration;

/** A search has run out of time. That says nothing of whether there is a match. */
public final class TimeLimitException extends RuntimeException {
  private static final long serialVersionUID = 1;

  TimeLimitException(Query query, Duration limit) {
    super("The time limit of " + limit.toNanos() / 1e6 + " ms has passed in " + query);
  }
}
