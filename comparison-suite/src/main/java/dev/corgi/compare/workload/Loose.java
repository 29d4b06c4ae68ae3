package dev.corgi.compare.workload;

import dev.corgi.compare.workload.shop.Shop;
import java.util.List;
import java.util.stream.Stream;

/**
 * Ten rules for which Phreak scans or forms a cross product, as people write them. Each runs alone,
 * among other rules, and among those with its facts in ten batches. A size is a number of orders.
 */
final class Loose {
  private static final int BATCHES = 10;

  private Loose() {}

  static List<Workload> workloads() {
    return Stream.of(
            inEachSetting("ordered-product", 2000),
            inEachSetting("near-amount", 3000),
            inEachSetting("next-day", 2000),
            inEachSetting("equals-call", 4000),
            inEachSetting("member-of", 1000),
            inEachSetting("either-key", 4000),
            inEachSetting("eval-join", 2000),
            inEachSetting("first-trio", 600),
            inEachSetting("rank", 2000),
            inEachSetting("above-average", 1000))
        .flatMap(List::stream)
        .toList();
  }

  private static List<Workload> inEachSetting(String name, int size) {
    String alone = Drl.read("loose/" + name);
    String inCompany = Drl.join(alone, Drl.read("loose/company"));
    return List.of(
        workload(name + "/alone", size, alone, 1),
        workload(name + "/company", size, inCompany, 1),
        workload(name + "/batches", size, inCompany, BATCHES));
  }

  private static Workload workload(String name, int size, String drl, int batches) {
    return new Workload(name, Family.LOOSE, size, drl, n -> inBatches(new Shop(n), batches));
  }

  /** Each batch has a share of the facts of every type. */
  private static Job inBatches(Shop shop, int batches) {
    List<List<?>> types =
        List.of(shop.control(), shop.customers(), shop.products(), shop.orders(), shop.lines());
    return (session, fire) -> {
      for (int batch = 0; batch < batches; batch++) {
        for (List<?> facts : types) {
          for (int i = batch; i < facts.size(); i += batches) {
            session.insert(facts.get(i));
          }
        }
        fire.accept(Job.ALL);
      }
    };
  }
}
