package dev.corgi.compare.workload;

import dev.corgi.compare.workload.shop.Shop;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.kie.api.runtime.KieSession;

/**
 * Steps that an application takes with facts of a shop. They change the facts, so they run once.
 */
final class ShopJob implements Job {
  private final List<Job> steps = new ArrayList<>();

  private ShopJob() {}

  /** Starts by inserting the facts, list by list, and firing. */
  static ShopJob load(List<?>... facts) {
    return new ShopJob()
        .then(
            (session, fire) -> {
              for (List<?> ofOneType : facts) {
                ofOneType.forEach(session::insert);
              }
              fire.accept(ALL);
            });
  }

  ShopJob then(Job step) {
    steps.add(step);
    return this;
  }

  /** Goes on to change a random one of the facts, announce it and fire, that many times. */
  <T> ShopJob edit(Shop shop, List<T> facts, int times, Consumer<T> change) {
    return then(
        (session, fire) -> {
          for (int edit = 0; edit < times; edit++) {
            T fact = shop.any(facts);
            change.accept(fact);
            session.update(session.getFactHandle(fact), fact);
            fire.accept(ALL);
          }
        });
  }

  @Override
  public void run(KieSession session, IntConsumer fire) {
    steps.forEach(step -> step.run(session, fire));
  }
}
