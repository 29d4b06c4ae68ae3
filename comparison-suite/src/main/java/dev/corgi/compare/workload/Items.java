package dev.corgi.compare.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes numbered facts. */
final class Items {
  private Items() {}

  /** Permutes the numbers below n, so that no engine profits from sorted input. */
  static int scattered(int i, int n) {
    return (int) (i * 1_000_003L * 7919 % n);
  }

  static Stream<Item> items(int count, IntFunction<Item> maker) {
    return IntStream.range(0, count).mapToObj(maker);
  }

  @SafeVarargs
  static List<Item> each(int count, IntFunction<Item>... makers) {
    List<Item> facts = new ArrayList<>();
    for (IntFunction<Item> maker : makers) {
      items(count, maker).forEach(facts::add);
    }
    return facts;
  }

  @SafeVarargs
  static Job inserting(int count, IntFunction<Item>... makers) {
    return Job.inserting(each(count, makers), Job.ALL);
  }
}
