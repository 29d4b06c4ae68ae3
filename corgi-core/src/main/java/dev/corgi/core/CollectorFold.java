package dev.corgi.core;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import java.util.Map;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/** Runs a {@link Collector} as a fold, once: the core's queries are searched, and store no fold. */
final class CollectorFold<A> implements Fold {
  private final Collector<Match, A, ?> collector;
  private final Map<Var<?>, Integer> positions;
  private A container;

  CollectorFold(Collector<Match, A, ?> collector, Map<Var<?>, Integer> positions) {
    this.collector = collector;
    this.positions = positions;
    container = collector.supplier().get();
  }

  @Override
  public void restart(Row prefix) {
    container = collector.supplier().get();
  }

  @Override
  public @Nullable Object add(Row prefix, Row member) {
    collector.accumulator().accept(container, new Match(positions, member));
    return null;
  }

  @Override
  public boolean remove(Row prefix, Row member, @Nullable Object receipt) {
    return false;
  }

  @Override
  public void publish(Row prefix, Results results) {
    Object value = collector.finisher().apply(container);
    if (value != null) {
      results.add(value);
    }
  }
}
