package dev.corgi.core.internal.store;

/** Counts evaluations. Every entry is born, and dies, at one of its ticks. */
public final class Clock {
  private long now;
  private long keyMoves;

  public long now() {
    return now;
  }

  public long tick() {
    return ++now;
  }

  /** Counts the times that the keys of any collection have changed in place. */
  public long keyMoves() {
    return keyMoves;
  }

  void noteKeyMove() {
    keyMoves++;
  }
}
