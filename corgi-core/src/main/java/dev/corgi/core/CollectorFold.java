package dev.corgi.core;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.store.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Collector} as a fold. Collectors cannot take a value out, so a loss restarts it.
 */
final class CollectorFold<A> implements Fold {
  private final Collector<Match, A, ?> collector;
  private final Map<Var<?>, Integer> positions;
  private final List<Match> matches = new ArrayList<>();
  private @Nullable Entry result;

  CollectorFold(Collector<Match, A, ?> collector, Map<Var<?>, Integer> positions) {
    this.collector = collector;
    this.positions = positions;
  }

  @Override
  public void restart(Entry[] outer) {
    matches.clear();
  }

  @Override
  public @Nullable Object add(Entry[] row) {
    matches.add(new Match(positions, row));
    return null;
  }

  @Override
  public boolean remove(Entry[] row, @Nullable Object receipt) {
    return false;
  }

  @Override
  public void publish(Results results) {
    // A fresh container each time, because a finisher may hand out or consume its argument.
    Object value = matches.stream().collect(collector);
    if (result != null && value != null) {
      result.setValue(value);
      results.update(result);
    } else if (result != null) {
      results.remove(result);
      result = null;
    } else if (value != null) {
      result = results.add(value);
    }
  }
}
