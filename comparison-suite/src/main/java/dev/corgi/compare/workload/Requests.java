package dev.corgi.compare.workload;

import static java.util.Objects.requireNonNull;

import dev.corgi.compare.workload.shop.Customer;
import dev.corgi.compare.workload.shop.Note;
import dev.corgi.compare.workload.shop.Order;
import dev.corgi.compare.workload.shop.Product;
import dev.corgi.compare.workload.shop.Shop;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * Two services with hundreds of rules, and a KieSession for each request of a few dozen facts. A
 * size is a number of requests.
 */
final class Requests {
  private static final int MARKETS = 24;
  private static final int ORDERS_PER_REQUEST = 5;

  private Requests() {}

  static List<Workload> workloads() {
    List<Workload> workloads = new ArrayList<>();
    for (String service : List.of("approval", "validation")) {
      String rules = Drl.repeat("requests/" + service, MARKETS, Requests::market);
      for (Traffic.Sessions sessions : Traffic.Sessions.values()) {
        String name = service + "-" + sessions.name().toLowerCase(Locale.ROOT);
        // The comment gives each its own KieBase, and so a first run of its own.
        workloads.add(
            new Workload(
                name,
                Family.REQUESTS,
                200,
                "// " + name + "\n" + rules,
                size -> new Traffic(sessions, requests(size))));
      }
    }
    return workloads;
  }

  private static Map<String, ?> market(int n) {
    return Map.of(
        "n",
        n,
        "region",
        n % 8,
        "tier",
        Shop.TIERS.get(n % 3),
        "category",
        n % 12,
        "cents",
        400 * n);
  }

  /** Each has a customer, its orders with their lines and products, and two campaigns. */
  private static List<Set<Object>> requests(int count) {
    Shop shop = new Shop(ORDERS_PER_REQUEST * count);
    Map<String, Product> products = new HashMap<>();
    shop.products().forEach(product -> products.put(product.getSku(), product));
    List<Set<Object>> requests = new ArrayList<>();
    for (Customer customer : shop.customers()) {
      Set<Object> facts = new LinkedHashSet<>(List.of(customer));
      facts.add(new Note(0, "campaign " + shop.between(0, MARKETS / 2)));
      facts.add(new Note(0, "campaign " + shop.between(MARKETS / 2, MARKETS)));
      requests.add(facts);
    }
    for (Order order : shop.orders()) {
      Set<Object> facts = requests.get(order.getCustomerId());
      facts.add(order);
      facts.addAll(order.getLines());
      order.getLines().forEach(line -> facts.add(requireNonNull(products.get(line.getSku()))));
    }
    return requests;
  }
}
