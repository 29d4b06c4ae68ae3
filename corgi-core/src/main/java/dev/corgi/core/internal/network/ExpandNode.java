package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Expander;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Chain;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Extends each prefix by the values computed from it. After an update a value keeps its row if it
 * equals an earlier one, and has the hash that that one had. A prefix's memo is those hashes.
 */
final class ExpandNode extends Node {
  private static final int[] NONE = {};

  private final Expander expander;
  private final Chain held = new Chain();

  ExpandNode(Step step, Step.Expand kind, Producer before, Environment environment) {
    super(step, before, environment);
    expander = kind.binder().apply(environment.host());
  }

  @Override
  void insertPrefix(Partial prefix) {
    held.append(prefix);
    updatePrefix(prefix);
  }

  @Override
  void updatePrefix(Partial prefix) {
    List<Object> values = expander.expand(prefix);
    int[] hashes = values.isEmpty() ? NONE : new int[values.size()];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = expander.identity(values.get(i)).hashCode();
    }
    Map<Integer, List<Partial>> earlier = byHash(prefix);
    int left = prefix.memo() instanceof int[] known ? known.length : 0;
    for (int i = 0; i < hashes.length; i++) {
      Partial same = left == 0 ? null : take(earlier.get(hashes[i]), values.get(i));
      if (same == null) {
        grow();
        outlet.insert(Partial.after(prefix, values.get(i), prefix.cause()));
      } else {
        left--;
        same.moveLastInPrefix();
        outlet.update(same, prefix.cause());
      }
    }
    for (; left > 0; left--) {
      shrink();
      block(prefix);
    }
    prefix.setMemo(hashes);
  }

  private static Map<Integer, List<Partial>> byHash(Partial prefix) {
    if (!(prefix.memo() instanceof int[] hashes) || hashes.length == 0) {
      return Map.of();
    }
    Map<Integer, List<Partial>> children = new HashMap<>();
    int i = 0;
    for (Partial child = prefix.firstChild(); child != null; child = child.nextOfPrefix()) {
      children.computeIfAbsent(hashes[i++], hash -> new ArrayList<>(1)).add(child);
    }
    return children;
  }

  private @Nullable Partial take(@Nullable List<Partial> candidates, Object value) {
    Object identity = expander.identity(value);
    // Of equal values the host reuses the last.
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
  void deletePrefix(Partial prefix) {
    held.remove(prefix);
    while (prefix.firstChild() != null) {
      shrink();
      block(prefix);
    }
  }

  @Override
  public void forEachHeld(Consumer<? super Link> action) {
    held.forEach(action);
  }
}
