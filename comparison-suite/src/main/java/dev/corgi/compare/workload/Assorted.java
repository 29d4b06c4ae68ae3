package dev.corgi.compare.workload;

import static dev.corgi.compare.workload.ShopJob.load;

import dev.corgi.compare.workload.shop.Order;
import dev.corgi.compare.workload.shop.Shop;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.kie.api.runtime.rule.FactHandle;

/** More shapes, to check that the figures of {@link Everyday} hold for other rules. */
final class Assorted {
  private Assorted() {}

  static List<Workload> workloads() {
    return List.of(
        shape("latest-order", 3000, Assorted::postpone),
        shape("dearest-first", 600, shop -> load(shop.orders())),
        shape("duplicates", 4000, shop -> load(shop.lines())),
        shape("stock-take", 1500, shop -> load(shop.orders(), shop.lines(), shop.products())),
        shape("locked-groups", 3000, Assorted::inGroups),
        copies(
            "first-wins",
            4,
            n -> Map.of("n", n, "from", 2000 * n),
            shop -> stream(shop, shop.orders().size())),
        shape("grand-total", 3000, shop -> reprice(shop, load(shop.control(), shop.orders()), 100)),
        shape(
            "sum-over-join",
            1500,
            shop -> recount(shop, load(shop.customers(), shop.orders(), shop.lines()))),
        shape("group-by", 3000, shop -> recount(shop, load(shop.products(), shop.lines()))),
        copies(
            "one-pattern",
            20,
            n -> Map.of("n", n, "from", 500 * n, "to", 500 * n + 500),
            shop -> load(shop.orders())),
        shape(
            "five-way",
            2000,
            shop ->
                everything(shop).edit(shop, shop.customers(), 500, buyer -> buyer.setBalance(1))),
        copies(
            "shared-join",
            5,
            n -> Map.of("n", n + 1),
            shop -> reprice(shop, load(shop.customers(), shop.orders(), shop.lines()), 2000)),
        shape("last-orders", 6000, shop -> stream(shop, shop.orders().size() / 3)),
        shape("config-fact", 3000, Assorted::moveThreshold),
        shape("strings", 1000, shop -> restock(shop, load(shop.customers(), shop.products()))),
        shape("logical-chain", 2000, shop -> restock(shop, everything(shop))),
        shape("own-lines", 3000, shop -> reprice(shop, load(shop.orders()), 2000)),
        shape("bulk-reprice", 3000, Assorted::inBulk),
        shape("richest-first", 2000, shop -> load(shop.customers(), shop.orders())));
  }

  private static Workload shape(String name, int size, Function<Shop, Job> jobs) {
    return workload(name, size, Drl.read("assorted/" + name), jobs);
  }

  private static Workload copies(
      String name, int rules, IntFunction<Map<String, ?>> values, Function<Shop, Job> jobs) {
    return workload(name, 3000, Drl.repeat("assorted/" + name, rules, values), jobs);
  }

  private static Workload workload(String name, int size, String drl, Function<Shop, Job> jobs) {
    return new Workload(name, Family.ASSORTED, size, drl, n -> jobs.apply(new Shop(n)));
  }

  private static ShopJob everything(Shop shop) {
    return load(shop.control(), shop.customers(), shop.orders(), shop.lines(), shop.products());
  }

  private static Job reprice(Shop shop, ShopJob start, int times) {
    return start.edit(shop, shop.orders(), times, order -> order.setCents(shop.between(0, 10_000)));
  }

  private static Job recount(Shop shop, ShopJob start) {
    return start.edit(shop, shop.lines(), 3000, line -> line.setQuantity(shop.between(1, 7)));
  }

  private static Job restock(Shop shop, ShopJob start) {
    return start.edit(
        shop, shop.products(), 300, product -> product.setStock(shop.between(0, 150)));
  }

  private static Job postpone(Shop shop) {
    return load(shop.customers(), shop.orders())
        .edit(
            shop,
            shop.orders(),
            3000,
            order -> order.setDay(order.getDay().plusDays(shop.between(0, 90))));
  }

  private static Job moveThreshold(Shop shop) {
    return load(shop.control(), shop.orders(), shop.customers())
        .edit(shop, shop.control(), 20, control -> control.setCount(shop.between(0, 10_000)));
  }

  private static Job inGroups(Shop shop) {
    Job loading = load(shop.customers(), shop.orders(), shop.lines());
    return (session, fire) -> {
      session.getAgenda().getAgendaGroup("fees").setFocus();
      session.getAgenda().getAgendaGroup("discounts").setFocus();
      loading.run(session, fire);
    };
  }

  /** Inserts the orders one by one, and keeps only some of the latest. */
  private static Job stream(Shop shop, int kept) {
    return load(shop.customers())
        .then(
            (session, fire) -> {
              Deque<FactHandle> latest = new ArrayDeque<>();
              for (Order order : shop.orders()) {
                latest.add(session.insert(order));
                if (latest.size() > kept) {
                  session.delete(latest.remove());
                }
                fire.accept(Job.ALL);
              }
            });
  }

  private static Job inBulk(Shop shop) {
    return load(shop.customers(), shop.orders())
        .then(
            (session, fire) -> {
              for (int round = 0; round < 4; round++) {
                for (Order order : shop.orders()) {
                  order.setTotal(BigDecimal.valueOf(shop.between(0, 10_000), 2));
                  session.update(session.getFactHandle(order), order);
                }
                fire.accept(Job.ALL);
              }
              shop.orders().forEach(order -> session.delete(session.getFactHandle(order)));
              fire.accept(Job.ALL);
            });
  }
}
