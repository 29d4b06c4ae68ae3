package dev.corgi.compare.fork;

import java.util.Locale;

/** How a task ended. */
public enum Status {
  OK,
  OUT_OF_MEMORY,
  TIMED_OUT,
  FAILED,
  SKIPPED;

  public String words() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
