package dev.corgi.core.internal.store;

/** Counts evaluations. Every entry is born, and dies, at one of its ticks. */
public final class Clock {
  private long now;

  public long now() {
    return now;
  }

  public long tick() {
    return ++now;
  }
}
