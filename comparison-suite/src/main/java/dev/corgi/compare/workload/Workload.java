package dev.corgi.compare.workload;

import java.util.function.IntFunction;

/**
 * Rules and a job.
 *
 * @param size the usual size, in the workload's own unit; 0 if it has only one
 */
public record Workload(
    String name, Family family, Limit limit, int size, String drl, IntFunction<Job> jobs) {
  /** What stock Drools cannot do with a workload. */
  public enum Limit {
    NONE,
    /** Phreak cannot finish it, so only the floor is compared. */
    BEYOND_PHREAK,
    /** The executable model cannot compile it. */
    CLASSIC_ONLY
  }

  Workload(String name, Family family, int size, String drl, IntFunction<Job> jobs) {
    this(name, family, Limit.NONE, size, drl, jobs);
  }

  public Job job(int scale) {
    return jobs.apply(size * scale);
  }
}
