package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A variable over computed values. A value that a new expansion yields again stays the same. */
final class ExpandStage extends CellStage<Cell> {
  private final Expander expander;

  ExpandStage(Memory memory, Step step, int base, Stage[] path, Step.Expand expand) {
    super(memory, step, base, path);
    expander = expand.binder().apply(memory.host);
  }

  @Override
  Cell create(Entry[] facts) {
    return new Cell(facts);
  }

  @Override
  void compute(Cell cell, boolean news) {
    List<Object> values = expander.expand(cell.entries);
    Map<Object, Deque<Entry>> before = cell.outputCount == 0 ? Map.of() : byIdentity(cell);
    cell.outputs = new Entry[values.size()];
    cell.outputCount = 0;
    for (Object value : values) {
      Deque<Entry> same = before.isEmpty() ? null : before.get(expander.identity(value));
      if (same == null || same.isEmpty()) {
        addResult(cell, value, null, news);
      } else {
        cell.addOutput(same.remove());
      }
    }
    for (Deque<Entry> gone : before.values()) {
      gone.forEach(this::removeResult);
    }
  }

  private Map<Object, Deque<Entry>> byIdentity(Cell cell) {
    Map<Object, Deque<Entry>> results = new LinkedHashMap<>();
    for (int i = 0; i < cell.outputCount; i++) {
      Entry result = cell.outputs[i];
      if (result.latest() != null) {
        results
            .computeIfAbsent(expander.identity(result.value()), key -> new ArrayDeque<>(1))
            .add(result);
      }
    }
    return results;
  }
}
