package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.core.internal.store.TupleList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Extends each prefix by the values computed from it. After an update a value keeps its row if it
 * equals an earlier one, and has the hash that that one had.
 */
final class ExpandNode extends Node {

  private final Step.Expand kind;
  private Expander expander;
  private final TupleList held = new TupleList();

  /**
   * The memo of a prefix with children: those in the order of its values, and their hashes.
   *
   * @param first whether the prefix has never been updated
   */
  private record Expansion(BetaTuple[] rows, int[] hashes, boolean first) {}

  ExpandNode(Step step, Step.Expand kind, Producer before, Environment environment) {
    super(step, before, environment);
    this.kind = kind;
    expander = kind.binder().apply(environment.session());
  }

  @Override
  public void reset() {
    super.reset();
    held.clear();
    expander = kind.binder().apply(environment.session());
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    held.append(prefix);
    expand(prefix, true);
  }

  @Override
  void updatePrefix(BetaTuple prefix) {
    expand(prefix, false);
  }

  private void expand(BetaTuple prefix, boolean first) {
    Map<Integer, List<BetaTuple>> earlier = byHash(prefix);
    List<Object> rejected = new ArrayList<>();
    List<Object> values = expander.expand(prefix, rejected);
    int[] hashes = new int[values.size()];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = hashOf(values.get(i));
    }
    BetaTuple[] rows = new BetaTuple[hashes.length];
    for (int i = 0; i < rows.length; i++) {
      BetaTuple same = earlier.isEmpty() ? null : take(earlier.get(hashes[i]), values.get(i));
      if (same == null) {
        rows[i] = BetaTuple.after(prefix, values.get(i), prefix.cause());
        propagator.insert(rows[i]);
      } else {
        rows[i] = same;
        propagator.update(same, prefix.cause());
      }
    }
    prefix.setMemo(rows.length == 0 ? null : new Expansion(rows, hashes, first));
    if (!earlier.isEmpty()) {
      deleteRest(earlier, rejected);
    }
  }

  /** PhreakFromNode ends those that now fail a test, and then the rest in its map's order. */
  private void deleteRest(Map<Integer, List<BetaTuple>> rest, List<Object> rejected) {
    for (Object value : rejected) {
      BetaTuple row = take(rest.get(hashOf(value)), value);
      if (row != null) {
        delete(row);
      }
    }
    for (List<BetaTuple> rows : rest.values()) {
      for (int i = rows.size() - 1; i >= 0; i--) {
        delete(rows.get(i));
      }
    }
  }

  private void delete(BetaTuple row) {
    row.detach();
    propagator.delete(row);
  }

  private int hashOf(Object value) {
    return expander.identity(value).hashCode();
  }

  private static Map<Integer, List<BetaTuple>> byHash(BetaTuple prefix) {
    if (!(prefix.memo() instanceof Expansion last)) {
      return Map.of();
    }
    // These are the maps in which PhreakFromNode keeps the values of an insert, and of an update.
    Map<Integer, List<BetaTuple>> children = last.first ? new LinkedHashMap<>() : new HashMap<>();
    for (int i = 0; i < last.rows.length; i++) {
      // Unlike computeIfAbsent, this puts a key behind those that it collides with.
      children.putIfAbsent(last.hashes[i], new ArrayList<>(1));
      requireNonNull(children.get(last.hashes[i])).add(last.rows[i]);
    }
    return children;
  }

  private @Nullable BetaTuple take(@Nullable List<BetaTuple> candidates, Object value) {
    Object identity = expander.identity(value);
    // Of equal values Phreak reuses the last.
    for (int i = candidates == null ? -1 : candidates.size() - 1;
        candidates != null && i >= 0;
        i--) {
      if (identity.equals(expander.identity(requireNonNull(candidates.get(i).value())))) {
        return candidates.remove(i);
      }
    }
    return null;
  }

  @Override
  void deletePrefix(BetaTuple prefix) {
    held.remove(prefix);
    for (BetaTuple row = prefix.firstChild(); row != null; row = prefix.firstChild()) {
      delete(row);
    }
  }

  @Override
  public void forEachHeld(Consumer<? super StagedTuple> action) {
    held.forEach(action);
  }
}
