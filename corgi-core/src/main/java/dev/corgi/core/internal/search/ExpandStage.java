package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds the values that an expander computes. Equal ones are told apart by their order. */
final class ExpandStage extends ComputedStage {
  private final Expander expander;
  private final List<Object> identities = new ArrayList<>();

  /** The hash is kept, so that a value whose hash changes is another value. */
  private record Occurrence(int hash, Object value, int earlier) {
    @Override
    public int hashCode() {
      return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Occurrence that
          && hash == that.hash
          && earlier == that.earlier
          && value.equals(that.value);
    }
  }

  ExpandStage(Step step, Step.Expand kind, Frame frame) {
    super(step, frame);
    expander = kind.binder().apply(frame.world.environment().host());
  }

  @Override
  List<Object> compute() {
    List<Object> values = expander.expand(frame.row(position - 1));
    Map<Object, Integer> counts = new HashMap<>();
    identities.clear();
    for (Object value : values) {
      Object identity = expander.identity(value);
      int count = values.size() == 1 ? 1 : counts.merge(identity, 1, Integer::sum);
      identities.add(new Occurrence(identity.hashCode(), identity, count - 1));
    }
    return values;
  }

  @Override
  boolean isOutdated(long since) {
    return false;
  }

  @Override
  Object identityOf(Object value) {
    return expander.identity(value);
  }

  @Override
  Found computedRow(Row prefix) {
    return new Found(
        prefix, position, values().get(current()), prefix.cause(), identities.get(current()), 0, 0);
  }
}
