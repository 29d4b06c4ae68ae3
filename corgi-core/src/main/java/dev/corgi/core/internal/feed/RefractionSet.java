package dev.corgi.core.internal.feed;

import dev.corgi.core.internal.search.Found;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The delivered matches that later batches must skip, each with the time up to which it counts. */
final class RefractionSet {
  private final Map<Identity, Delivery> deliveries = new HashMap<>();
  private int sizeAtSweep;

  /** A match as it was when it was delivered, and that time. */
  record Delivery(Found match, long time) {}

  private record Identity(Found match) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Identity that && match.hasIdentityOf(that.match);
    }

    @Override
    public int hashCode() {
      return match.identityHash();
    }
  }

  @Nullable Delivery find(Found match) {
    return deliveries.isEmpty() ? null : deliveries.get(new Identity(match));
  }

  void put(Found match, long time) {
    deliveries.put(new Identity(match), new Delivery(match, time));
  }

  /** Replaces each delivery by what a function gives, and drops it if that is null. */
  void revise(Function<Delivery, @Nullable Delivery> successor) {
    for (Iterator<Map.Entry<Identity, Delivery>> all = deliveries.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<Identity, Delivery> one = all.next();
      Delivery revised = successor.apply(one.getValue());
      if (revised == null) {
        all.remove();
      } else {
        one.setValue(revised);
      }
    }
    sizeAtSweep = deliveries.size();
  }

  /** Tells whether it has doubled since it was last revised. */
  boolean hasDoubled() {
    return deliveries.size() > 2 * sizeAtSweep;
  }
}
