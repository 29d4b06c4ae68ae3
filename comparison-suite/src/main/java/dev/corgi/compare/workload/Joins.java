package dev.corgi.compare.workload;

import static dev.corgi.compare.workload.Items.each;
import static dev.corgi.compare.workload.Items.inserting;
import static dev.corgi.compare.workload.Items.items;
import static dev.corgi.compare.workload.Items.scattered;
import static dev.corgi.compare.workload.Job.ALL;

import dev.corgi.compare.workload.Item.A;
import dev.corgi.compare.workload.Item.B;
import dev.corgi.compare.workload.Item.C;
import dev.corgi.compare.workload.Item.E;
import dev.corgi.compare.workload.Item.F;
import dev.corgi.compare.workload.Workload.Limit;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kie.api.runtime.rule.FactHandle;

/** The joins that blow up and the ordinary ones, with their facts. */
final class Joins {
  private static final int CHURN_WIDTH = 30;

  private Joins() {}

  static List<Workload> workloads() {
    Valentine three = new Valentine(3, Valentine.Reading.PAPER);
    Valentine five = new Valentine(5, Valentine.Reading.PAPER);
    return List.of(
        blowUp(
            "late-link",
            1500,
            n ->
                inserting(
                    n,
                    i -> new A().with(i, 0, 0),
                    i -> new B().with(i, 0, 0),
                    i -> new C().with(i, i, scattered(i, n)))),
        blowUp(
            "band",
            5000,
            n ->
                inserting(
                    n,
                    i -> new A().with(i, 10 * scattered(i, n), 10 * scattered(i, n) + 20),
                    i -> new B().with(i, 10 * scattered(n - i, n) + 5, 0))),
        blowUp("churn", 1000, Joins::churn),
        blowUp("pigeonhole-10", 0, n -> inserting(9, i -> new A().with(i, 0, 0))),
        new Workload(
            "valentine-all",
            Family.BLOW_UPS,
            0,
            three.drl(),
            n -> Job.inserting(Staff.facts(50), ALL)),
        blowUp("manners", 128, Manners::search),
        beyond("pigeonhole-30", 0, n -> inserting(29, i -> new A().with(i, 0, 0))),
        beyond("dead-end-range", 5000, Joins::deadEnd),
        beyond("dead-end-predicate", 1000, Joins::deadEnd),
        new Workload(
            "valentine-first",
            Family.BLOW_UPS,
            Limit.BEYOND_PHREAK,
            50_000,
            five.drl(),
            n -> Job.inserting(Staff.facts(n), 1)),
        ordinary("chain", "chain", 33_334, n -> Job.inserting(chain(n), ALL)),
        ordinary("updates", "chain", 33_334, Joins::updates),
        ordinary(
            "minimum",
            "minimum",
            2000,
            n -> inserting(n, i -> new A().with(i, scattered(i, n), 0))),
        ordinary(
            "keyed-not",
            "keyed-not",
            50_000,
            n ->
                inserting(
                    n, i -> new A().with(i, 0, 0), i -> new B().with(i, scattered(i, n) & ~1, 0))),
        ordinary(
            "sum",
            "sum",
            10_000,
            n ->
                Job.inserting(
                    Stream.concat(
                            items(n, i -> new A().with(i, 0, 0)),
                            items(10 * n, i -> new B().with(i, scattered(i, n), i % 7)))
                        .toList(),
                    ALL)),
        ordinary(
            "predicate",
            "predicate",
            1000,
            n ->
                inserting(
                    n, i -> new A().with(i, i, 0), i -> new B().with(i, scattered(i, n), 0))));
  }

  private static Workload blowUp(String name, int size, IntFunction<Job> jobs) {
    return new Workload(name, Family.BLOW_UPS, size, Drl.read(name), jobs);
  }

  private static Workload beyond(String name, int size, IntFunction<Job> jobs) {
    return new Workload(name, Family.BLOW_UPS, Limit.BEYOND_PHREAK, size, Drl.read(name), jobs);
  }

  private static Workload ordinary(String name, String file, int size, IntFunction<Job> jobs) {
    return new Workload(name, Family.ORDINARY, size, Drl.read(file), jobs);
  }

  private static Job deadEnd(int n) {
    return inserting(
        n,
        i -> new A().with(i, scattered(i, n), 0),
        i -> new B().with(i, scattered(i, n), 0),
        i -> new C().with(i, scattered(i, n), 0),
        i -> new E().with(i, scattered(i, n), 0),
        i -> new F().with(i, -1 - i, 0));
  }

  private static Job churn(int firings) {
    Job rest =
        inserting(
            CHURN_WIDTH,
            i -> new B().with(i, 0, 0),
            i -> new C().with(i, 0, 0),
            i -> new E().with(i, 0, 0));
    return (session, fire) -> {
      session.insert(new A().with(0, firings, 0));
      rest.run(session, fire);
    };
  }

  private static List<Item> chain(int n) {
    return each(
        n,
        i -> new A().with(i, 0, 0),
        i -> new B().with(i, scattered(i, n), 0),
        i -> new C().with(i, scattered(i, n), 0));
  }

  /** Builds the chain's memory, and then moves a B to another A, once per fact in it. */
  private static Job updates(int n) {
    List<Item> facts = chain(n);
    return (session, fire) -> {
      FactHandle[] handles = new FactHandle[facts.size()];
      IntStream.range(0, n).forEach(i -> facts.get(n + i).setX(scattered(i, n)));
      Arrays.setAll(handles, i -> session.insert(facts.get(i)));
      fire.accept(ALL);
      for (int update = 0; update < facts.size(); update++) {
        int b = n + scattered(update, n);
        facts.get(b).setX((facts.get(b).getX() + 1) % n);
        session.update(handles[b], facts.get(b));
        fire.accept(ALL);
      }
    };
  }
}
