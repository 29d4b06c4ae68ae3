package dev.corgi.core.internal.store;

import dev.corgi.core.internal.graph.Source;
import java.util.function.IntFunction;

/**
 * The first facts of a hash index, which get no link until they are asked for. They are filed, in
 * their order, before the index does anything that could meet them. So nothing can tell that they
 * were not there from the start. Those of a pattern without a key all come off at once.
 */
public sealed class Shelf permits KeyedShelf {
  final HashIndex index;
  final Source.Lot lot;
  final IntFunction<Link> links;

  /**
   * Creates a shelf for an empty index.
   *
   * @param links makes the link of a fact
   */
  public Shelf(HashIndex index, Source.Lot lot, IntFunction<Link> links) {
    this.index = index;
    this.lot = lot;
    this.links = links;
  }

  /** Puts it to use. */
  public void open() {
    index.setShelf(this);
  }

  /** Returns about how many different keys are left. */
  int keys() {
    return 1;
  }

  /** Files a fact that is still here. */
  public void fetch(int fact) {
    takeAll();
  }

  /** Files the facts that may have a hash. */
  void take(int hash) {
    takeAll();
  }

  void takeAll() {
    for (int fact = 0; fact < lot.size(); fact++) {
      index.file(links.apply(fact), null, 0, true);
    }
    index.setShelf(null);
  }
}
