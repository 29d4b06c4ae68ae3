package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Scan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Binds values that are computed from the present facts. If those change while it is open, it gives
 * up the prefix, whose matches the search of that change will find.
 */
abstract class ComputedStage extends Stage {
  private @Nullable List<Object> values;
  private int next;
  private int current;
  private long checked;
  private @Nullable Found unchanged;

  ComputedStage(Step step, Frame frame) {
    super(step, frame);
  }

  abstract List<Object> compute();

  /** Tells whether anything but the prefix has changed the values since a time. */
  abstract boolean isOutdated(long since);

  /** Makes the row of the bound value. */
  abstract Found computedRow(Row prefix);

  @Override
  final void open() {
    values = null;

    unchanged = null;
  }

  @Override
  final Found row(@Nullable Row prefix) {
    return unchanged != null
        ? unchanged.after(requireNonNull(prefix))
        : computedRow(requireNonNull(prefix));
  }

  @Override
  final boolean advance() {
    if (values == null) {
      frame.graph.environment().spend(1);
      values = compute();
      next = 0;
      checked = frame.graph.now();
    }
    if (next >= values.size() || !stillHolds(checked)) {
      return false;
    }
    current = order == Scan.Order.BACKWARD ? values.size() - 1 - next : next;
    next++;
    frame.moved(position);
    return true;
  }

  @Override
  final boolean stillHolds(long since) {
    if (checked < frame.graph.now()
        && (frame.changedBefore(position, checked) || isOutdated(checked))) {
      next = Integer.MAX_VALUE;
      return false;
    }
    checked = frame.graph.now();
    return true;
  }

  final List<Object> values() {
    return requireNonNull(values);
  }

  /** Returns the index of the bound value. */
  final int current() {
    return current;
  }

  /** Only the queries of the typed API are followed, and their aggregates have one value. */
  @Override
  final boolean pin(Found earlier, long since) {
    boolean untouched = isUntouched(earlier, since);
    open();
    if (!untouched) {
      return advance();
    }
    unchanged = earlier;
    frame.moved(position);
    return true;
  }
}
