package dev.corgi.compare.workload;

import static dev.corgi.compare.workload.ShopJob.load;
import static dev.corgi.compare.workload.shop.Shop.TIERS;

import dev.corgi.compare.report.Format;
import dev.corgi.compare.workload.shop.Customer;
import dev.corgi.compare.workload.shop.Order;
import dev.corgi.compare.workload.shop.Shop;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Kinds of rule that business applications have. A size is a number of orders. */
final class Everyday {
  private Everyday() {}

  static List<Workload> workloads() {
    return List.of(
        shape("running-balance", 1500, Everyday::oneBuyer),
        shape("status-pipeline", 3000, shop -> load(shop.customers(), shop.orders(), shop.lines())),
        shape("control-fact", 2000, shop -> load(shop.control(), shop.customers(), shop.orders())),
        shape("collect-edits", 1500, shop -> editQuantities(shop, 5000)),
        shape("from-list", 3000, shop -> load(shop.orders(), shop.products())),
        shape("note-once", 5000, Everyday::sales),
        shape("logical-facts", 2000, shop -> editCents(shop, 5000)),
        shape("by-reference", 3000, Everyday::editTiers),
        shape("decimal-sum", 3000, Everyday::editTotals),
        shape("forall", 1000, shop -> editQuantities(shop, 2000)),
        shape("nested-not", 1000, Everyday::editStock),
        shape("or-and-eval", 4000, shop -> editCents(shop, 4000)),
        shape("shared-counter", 400, shop -> load(shop.control(), shop.orders())),
        shape("three-fact-test", 2000, Everyday::editControl),
        shape("query-calls", 2000, QueryCalls::new),
        shape("by-salience", 3000, Everyday::sales),
        shape("one-at-a-time", 8000, Everyday::oneAtATime),
        shape("tags", 1500, shop -> load(shop.customers(), shop.products())),
        shape(
            "decision-table",
            1000,
            Drl.repeat("everyday/decision-table", 96, Everyday::row),
            Everyday::sales));
  }

  private static Workload shape(String name, int size, Function<Shop, Job> jobs) {
    return shape(name, size, Drl.read("everyday/" + name), jobs);
  }

  private static Workload shape(String name, int size, String drl, Function<Shop, Job> jobs) {
    return new Workload(name, Family.EVERYDAY, size, drl, n -> jobs.apply(new Shop(n)));
  }

  private static Map<String, ?> row(int n) {
    int from = n / 24 * 2500;
    return Map.of(
        "n", n, "region", n % 8, "tier", TIERS.get(n / 8 % 3), "from", from, "to", from + 2500);
  }

  private static ShopJob sales(Shop shop) {
    return load(shop.customers(), shop.orders());
  }

  private static Job oneBuyer(Shop shop) {
    shop.orders().forEach(order -> order.setCustomerId(0));
    return sales(shop);
  }

  private static Job editQuantities(Shop shop, int times) {
    return load(shop.orders(), shop.lines())
        .edit(shop, shop.lines(), times, line -> line.setQuantity(shop.between(1, 7)));
  }

  private static Job editCents(Shop shop, int times) {
    return sales(shop)
        .edit(shop, shop.orders(), times, order -> order.setCents(shop.between(0, 10_000)));
  }

  private static Job editTiers(Shop shop) {
    return sales(shop)
        .edit(shop, shop.customers(), 3000, customer -> customer.setTier(shop.any(TIERS)));
  }

  private static Job editTotals(Shop shop) {
    return sales(shop)
        .edit(
            shop,
            shop.orders(),
            5000,
            order -> order.setTotal(BigDecimal.valueOf(shop.between(0, 10_000), 2)));
  }

  private static Job editStock(Shop shop) {
    return load(shop.orders(), shop.lines(), shop.products())
        .edit(shop, shop.products(), 1000, product -> product.setStock(shop.between(0, 150)));
  }

  private static Job editControl(Shop shop) {
    return load(shop.control(), shop.customers(), shop.orders())
        .edit(shop, shop.control(), 200, control -> control.setCount(shop.between(20_000, 22_000)));
  }

  private static Job oneAtATime(Shop shop) {
    return load(shop.customers())
        .then(
            (session, fire) -> {
              for (Order order : shop.orders()) {
                FactHandle handle = session.insert(order);
                fire.accept(Job.ALL);
                session.delete(handle);
              }
            });
  }

  /** Fires no rule, so the engines must agree on how many rows each call returns. */
  private static final class QueryCalls implements Job {
    private final Shop shop;
    private long rows;
    private long checksum;

    QueryCalls(Shop shop) {
      this.shop = shop;
    }

    @Override
    public void run(KieSession session, IntConsumer fire) {
      load(shop.orders(), shop.lines()).run(session, fire);
      for (Customer customer : shop.customers()) {
        int found = session.getQueryResults("linesOf", customer.getId()).size();
        rows += found;
        checksum = (checksum * Digest.FACTOR + found) % Digest.MODULUS;
      }
    }

    @Override
    public String outcome(Digest firings) {
      return Format.count(rows) + " rows (checksum " + checksum + ")";
    }
  }
}
