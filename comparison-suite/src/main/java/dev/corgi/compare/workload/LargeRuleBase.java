package dev.corgi.compare.workload;

import dev.corgi.compare.workload.Item.A;
import dev.corgi.compare.workload.Item.B;
import dev.corgi.compare.workload.Item.C;
import dev.corgi.compare.workload.Item.E;
import dev.corgi.compare.workload.Item.F;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** One rule base of 5,000 joins over five types, with few facts and with many. */
final class LargeRuleBase {
  private static final int GRADES = 100;
  private static final int TYPES = 5;

  private LargeRuleBase() {}

  static List<Workload> workloads() {
    String drl = drl(1000);
    return List.of(
        new Workload("large-50", Family.LARGE, 50, drl, LargeRuleBase::job),
        new Workload("large-5000", Family.LARGE, 5000, drl, LargeRuleBase::job));
  }

  /** Returns that many copies of the five rules. */
  static String drl(int copies) {
    return Drl.repeat(
        "large", copies, n -> Map.of("n", n, "grade", n % GRADES, "threshold", n / GRADES * 10));
  }

  private static Job job(int facts) {
    int each = facts / TYPES;
    Random random = new Random(1);
    return Items.inserting(
        each,
        graded(A::new, each, random),
        graded(B::new, each, random),
        graded(C::new, each, random),
        graded(E::new, each, random),
        graded(F::new, each, random));
  }

  private static IntFunction<Item> graded(Supplier<Item> type, int ids, Random random) {
    return id -> type.get().with(id, random.nextInt(ids), random.nextInt(GRADES));
  }
}
