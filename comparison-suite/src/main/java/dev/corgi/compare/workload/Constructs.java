package dev.corgi.compare.workload;

import static dev.corgi.compare.workload.Items.each;
import static dev.corgi.compare.workload.Items.inserting;
import static dev.corgi.compare.workload.Items.scattered;

import dev.corgi.compare.workload.Item.A;
import dev.corgi.compare.workload.Item.B;
import dev.corgi.compare.workload.Item.C;
import dev.corgi.compare.workload.Workload.Limit;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Short rules with small answers, for which a matcher may keep every pair or triple of facts. Each
 * size is a number of facts per type that Phreak survives, and divides 3,000.
 */
final class Constructs {
  private Constructs() {}

  static List<Workload> workloads() {
    return List.of(
        construct("best-match", 100, Constructs::best),
        // In the executable model a salience reads two facts at most: see DSL.supply.
        new Workload(
            "best-sum",
            Family.CONSTRUCTS,
            Limit.CLASSIC_ONLY,
            150,
            Drl.read("best-sum"),
            Constructs::best),
        construct("best-ends", 150, Constructs::best),
        construct("count-chains", 150, n -> Job.inserting(permutations(n), Job.ALL)),
        construct(
            "not-per-pair",
            600,
            n ->
                inserting(
                    n,
                    i -> new A().with(i, 0, 0),
                    i -> new B().with(i, 0, 0),
                    i -> new C().with(i, scattered(i, n), n - 1 - i % 3))),
        construct(
            "query-pairs",
            600,
            n ->
                inserting(
                    n,
                    i -> new A().with(i, scattered(i, n), 0),
                    i -> new B().with(i, scattered(i, n), 0),
                    i -> new C().with(i, i, n - 1 - i))));
  }

  private static Workload construct(String name, int size, IntFunction<Job> jobs) {
    return new Workload(name, Family.CONSTRUCTS, size, Drl.read(name), jobs);
  }

  private static Job best(int n) {
    return Job.inserting(permutations(n), 1);
  }

  /** Returns facts of three types, each of which has every x below n once. */
  private static List<Item> permutations(int n) {
    return each(
        n,
        i -> new A().with(i, scattered(i, n), 0),
        i -> new B().with(i, scattered(i + 1, n), 0),
        i -> new C().with(i, scattered(i + 2, n), 0));
  }
}
