package dev.corgi.compare.workload.shop;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** The facts for one session, and the seeded source of its edits. Equal sizes give equal shops. */
public final class Shop {
  public static final List<Tier> TIERS = List.of(Tier.values());

  private final Random random = new Random(1);
  private final List<Product> products = new ArrayList<>();
  private final List<Customer> customers = new ArrayList<>();
  private final List<Order> orders = new ArrayList<>();
  private final List<Line> lines = new ArrayList<>();
  private final List<Control> control = List.of(new Control());

  /**
   * Makes that many orders of one to five lines, a fifth as many customers, a tenth as many
   * products.
   */
  public Shop(int size) {
    for (int id = 0; id < Math.max(2, size / 10); id++) {
      products.add(new Product("sku" + id, "cat" + id % 12, between(20, 170)));
    }
    for (int id = 0; id < Math.max(1, size / 5); id++) {
      customers.add(
          new Customer(
              id,
              "region" + id % 8,
              TIERS.get(id % 3),
              between(20_000, 40_000),
              BigDecimal.valueOf(between(5_000, 10_000), 2),
              List.of("cat" + id % 12, "cat" + id % 5)));
    }
    for (int id = 0; id < size; id++) {
      addOrder(id);
    }
  }

  private void addOrder(int id) {
    Customer buyer = any(customers);
    int cents = between(100, 10_000);
    LocalDate day = LocalDate.ofEpochDay(between(20_000, 20_365));
    List<Line> bought = new ArrayList<>();
    for (int left = between(1, 6); left > 0; left--) {
      Line line = new Line(lines.size(), id, any(products).getSku(), between(1, 7));
      bought.add(line);
      lines.add(line);
    }
    orders.add(
        new Order(
            id,
            buyer.getId(),
            buyer,
            cents,
            BigDecimal.valueOf(cents, 2),
            Status.NEW,
            day,
            bought));
  }

  /** Draws a number that is at least {@code least} and less than {@code bound}. */
  public int between(int least, int bound) {
    return least + random.nextInt(bound - least);
  }

  public <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  public List<Product> products() {
    return products;
  }

  public List<Customer> customers() {
    return customers;
  }

  public List<Order> orders() {
    return orders;
  }

  public List<Line> lines() {
    return lines;
  }

  public List<Control> control() {
    return control;
  }
}
