package dev.corgi.core.internal.graph;

/**
 * How the speculations on a graph have fared, in all memories. One that is replayed has only cost
 * time, so each such loss in a row doubles the chances that are let go. Threads race for it, which
 * is harmless, since a speculation never shows.
 */
public final class Odds {
  private static final int LONGEST_PAUSE = 63;

  private int lastPause;
  private int pause;

  /** Tells whether the chance at hand is to be let go. */
  public boolean sitsOut() {
    int left = pause;
    if (left > 0) {
      pause = left - 1;
    }
    return left > 0;
  }

  /** Counts a speculation as won, and returns what {@link #lose} needs if it is not. */
  public int bet() {
    int stake = lastPause;
    lastPause = 0;
    return stake;
  }

  public void lose(int stake) {
    lastPause = Math.min(2 * stake + 1, LONGEST_PAUSE);
    pause = lastPause;
  }
}
