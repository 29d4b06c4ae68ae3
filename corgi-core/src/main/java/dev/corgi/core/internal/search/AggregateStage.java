package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Scan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds the results of a fold, which is made anew for each prefix and keeps no member. */
final class AggregateStage extends ComputedStage {
  private final Supplier<Fold> folds;
  private final Nest nest;
  private final boolean exact;
  private final @Nullable Totals counter;

  /** A hash of the members' versions that ignores their order, and the newest of their changes. */
  private long signature;

  private long newest;

  AggregateStage(Step step, Step.Aggregate kind, Frame frame) {
    super(step, frame);
    folds = kind.binder().apply(frame.graph.environment().session());
    nest = new Nest(step, frame, Scan.Order.FORWARD);
    exact = kind.isExact();
    counter = kind.counts() ? new Totals(nest.search) : null;
  }

  @Override
  void start() {
    nest.start();
  }

  @Override
  List<Object> compute() {
    if (!nest.fits(mode, exact)) {
      return List.of();
    }
    Row prefix = frame.row(position - 1);
    Fold fold = folds.get();
    fold.restart(prefix);
    Values values = new Values(prefix, new ArrayList<>(1));
    if (counter != null) {
      nest.open();
      fold.publishCount(prefix, counter.count(), values);
    } else {
      newest = 0;
      signature =
          sign(
              member -> {
                fold.add(prefix, member);
                newest = Math.max(newest, member.newest());
              });
      fold.publish(prefix, values);
    }
    return values.list;
  }

  private record Values(Row prefix, List<Object> list) implements Fold.Results {
    @Override
    public Row add(Object value) {
      list.add(value);
      return prefix;
    }

    @Override
    public void update(Row result) {
      throw new IllegalStateException("A new fold has no result to update");
    }

    @Override
    public void remove(Row result) {
      throw new IllegalStateException("A new fold has no result to remove");
    }
  }

  /** Visits the members, and returns their signature. */
  private long sign(Consumer<Found> action) {
    long sum = 0;
    nest.open();
    while (nest.search.advance()) {
      Found member = nest.search.row();
      long hash = member.newest();
      for (Row row = member; row != null && row.position() >= position; row = row.parent()) {
        Found part = (Found) row;
        hash = (hash + part.identityNumber() + part.signature() + 1) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 29;
      }
      sum += hash;
      action.accept(member);
    }
    return sum;
  }

  @Override
  boolean isOutdated(long since) {
    return nest.changedSince(since) && sign(member -> {}) != signature;
  }

  @Override
  Found computedRow(Row prefix) {
    return new Found(prefix, position, values().get(current()), null, signature, newest);
  }

  @Override
  List<Delta> delta() {
    return nest.delta();
  }

  @Override
  boolean isAffected() {
    return nest.isReached();
  }

  @Override
  boolean reverses() {
    return true;
  }
}
