package dev.corgi.kie.internal.recording;

import org.jspecify.annotations.Nullable;

/** One timed evaluation or search, on the matcher that decides. */
public final class Stopwatch {
  private final RuleRecord record;
  private final Sampler sampler;
  private final int weight;
  private final long began = System.nanoTime();

  private Stopwatch(RuleRecord record, Sampler sampler, int weight) {
    this.record = record;
    this.sampler = sampler;
    this.weight = weight;
  }

  static @Nullable Stopwatch start(RuleRecord record, Sampler sampler) {
    int weight = sampler.weight();
    return weight == 0 ? null : new Stopwatch(record, sampler, weight);
  }

  public void stopOnPhreak() {
    record.ranOnPhreak(weight, stop());
  }

  /** Stops, and notes how many rows the rule stores now. */
  public void stopOnCorgi(long rows) {
    record.ranOnCorgi(stop(), rows);
  }

  private long stop() {
    long nanos = System.nanoTime() - began;
    sampler.took(nanos, weight);
    return nanos * weight;
  }
}
