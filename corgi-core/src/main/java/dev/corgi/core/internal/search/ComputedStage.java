package dev.corgi.core.internal.search;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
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

  /** The indexes of the values by identity, and the prefix that they were computed for. */
  private final Map<Object, List<Integer>> indexes = new HashMap<>();

  private @Nullable Found indexedFor;

  ComputedStage(Step step, Frame frame) {
    super(step, frame);
  }

  abstract List<Object> compute();

  /** Tells whether anything but the prefix has changed the values since a time. */
  abstract boolean isOutdated(long since);

  /** Makes the row of the bound value. */
  abstract Found computedRow(Row prefix);

  /** Returns what a value has in common with those that succeed it. */
  abstract Object identityOf(Object value);

  /** Takes note that the bound value succeeds one that a stored node has computed. */
  void succeed(Object stored) {}

  @Override
  final void open() {
    values = null;
    indexedFor = null;
    unchanged = null;
  }

  @Override
  final Found row(@Nullable Row prefix) {
    return unchanged != null
        ? unchanged.after(requireNonNull(prefix))
        : computedRow(requireNonNull(prefix));
  }

  @Override
  final boolean pin(Found earlier, long since) {
    if (isUntouched(earlier, since)) {
      bind(earlier);
      return true;
    }
    for (int index : successorsOf(requireNonNull(earlier.value()))) {
      current = index;
      frame.moved(position);
      if (Objects.equals(((Found) frame.row(position)).identity(), earlier.identity())) {
        return true;
      }
    }
    return false;
  }

  @Override
  final boolean recognise(Row stored, Function<Row, @Nullable Entry> entries) {
    List<Integer> equal = successorsOf(requireNonNull(stored.value()));
    if (equal.isEmpty()) {
      return false;
    }
    // Each stage takes one digit, so that every combination of equal values has a number.
    current = equal.get(frame.equalToSkip % equal.size());
    frame.equalToSkip /= equal.size();
    frame.moved(position);
    succeed(requireNonNull(stored.value()));
    return true;
  }

  /** Binds the value of a row, and computes nothing. */
  final void bind(Found row) {
    unchanged = row;
    frame.moved(position);
  }

  /** The matches of one prefix are looked for one after another, and share its computation. */
  private List<Integer> successorsOf(Object value) {
    Found prefix = (Found) frame.row(position - 1);
    if (indexedFor == null || checked != frame.world.now() || !prefix.isSameAs(indexedFor)) {
      open();
      indexes.clear();
      while (advance()) {
        indexes
            .computeIfAbsent(identityOf(values().get(current)), key -> new ArrayList<>(1))
            .add(current);
      }
      indexedFor = prefix;
    }
    unchanged = null;
    return indexes.isEmpty() ? List.of() : indexes.getOrDefault(identityOf(value), List.of());
  }

  @Override
  final boolean advance() {
    if (values == null) {
      frame.world.environment().spend(1);
      values = compute();
      next = 0;
      checked = frame.world.now();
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
    if (checked < frame.world.now()
        && (frame.changedBefore(position, checked) || isOutdated(checked))) {
      next = Integer.MAX_VALUE;
      return false;
    }
    checked = frame.world.now();
    return true;
  }

  final List<Object> values() {
    return requireNonNull(values);
  }

  /** Returns the index of the bound value. */
  final int current() {
    return current;
  }
}
