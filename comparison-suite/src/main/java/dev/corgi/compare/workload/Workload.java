package dev.corgi.compare.workload;

import java.util.function.IntFunction;

/**
 * Rules and a job.
 *
 * @param beyondPhreak whether Phreak cannot finish it, so that only the floor is compared
 * @param size the usual size, in the workload's own unit; 0 if it has only one
 * @param sessions how many sessions make up one timed run, in a mixed family
 */
public record Workload(
    String name,
    Family family,
    boolean beyondPhreak,
    int size,
    int sessions,
    String drl,
    IntFunction<Job> jobs) {
  Workload(String name, Family family, int size, String drl, IntFunction<Job> jobs) {
    this(name, family, false, size, 1, drl, jobs);
  }

  public Job job(int scale) {
    return jobs.apply(size * scale);
  }
}
