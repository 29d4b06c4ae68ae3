package dev.corgi.compare.workload;

import static dev.corgi.compare.workload.Items.each;
import static dev.corgi.compare.workload.Items.scattered;

import dev.corgi.compare.workload.Item.A;
import dev.corgi.compare.workload.Item.B;
import java.util.List;
import java.util.stream.Stream;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Everyday rules with so many facts to a key that they pass the look-ahead. The facts are loaded at
 * once, and then change one at a time.
 */
final class Dense {
  private static final int FACTS_PER_KEY = 64;

  private Dense() {}

  static List<Workload> workloads() {
    return Stream.of("join", "salience", "sum", "forall", "count", "groups")
        .map(shape -> "dense-" + shape)
        .map(name -> new Workload(name, Family.DENSE, 6000, Drl.read(name), Dense::job))
        .toList();
  }

  private static Job job(int n) {
    int keys = Math.max(2, n / FACTS_PER_KEY);
    List<Item> facts = each(n, i -> new A().with(i, 0, i % 9), i -> new B().with(i, 0, i % 7));
    return (session, fire) -> {
      FactHandle[] handles = new FactHandle[facts.size()];
      for (int i = 0; i < handles.length; i++) {
        facts.get(i).setX(scattered(i, handles.length) % keys);
        handles[i] = session.insert(facts.get(i));
      }
      fire.accept(Job.ALL);
      for (int change = 0; change < handles.length; change++) {
        int at = scattered(change + 1, handles.length);
        facts.get(at).setX((facts.get(at).getX() + 1) % keys);
        session.update(handles[at], facts.get(at));
        fire.accept(Job.ALL);
      }
    };
  }
}
