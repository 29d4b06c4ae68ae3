package dev.corgi.compare.workload;

import java.util.function.IntFunction;

/**
 * Rules and a job.
 *
 * @param ordinary whether no join blows up, so that the best to hope for is a small gain
 * @param beyondPhreak whether Phreak cannot finish it, so that only the floor is compared
 * @param size the usual size, in the workload's own unit; 0 if it has only one
 */
public record Workload(
    String name,
    boolean ordinary,
    boolean beyondPhreak,
    int size,
    String drl,
    IntFunction<Job> jobs) {
  public Job job(int scale) {
    return jobs.apply(size * scale);
  }
}
