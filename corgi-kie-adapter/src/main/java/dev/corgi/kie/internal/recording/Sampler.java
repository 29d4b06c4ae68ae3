package dev.corgi.kie.internal.recording;

import java.util.concurrent.ThreadLocalRandom;

/**
 * Picks which calls of one kind to time. Two readings of the clock would add a tenth to a cheap
 * call, so once the calls have proved cheap, a random few stand for all.
 *
 * <p>Threads race on the fields. A lost update can only delay the switch to sampling.
 */
final class Sampler {
  private static final int ALWAYS_TIMED = 1024;
  private static final long CHEAP_NANOS = 20_000;
  private static final int STRIDE = 64;

  private long calls;
  private long nanos;
  private boolean sparse;

  /** Returns how many calls the next one stands for, or 0 if it is not to be timed. */
  int weight() {
    if (!sparse) {
      return 1;
    }
    return ThreadLocalRandom.current().nextInt(STRIDE) == 0 ? STRIDE : 0;
  }

  void took(long time, int weight) {
    calls += weight;
    nanos += time * weight;
    sparse = calls >= ALWAYS_TIMED && nanos < calls * CHEAP_NANOS;
  }
}
