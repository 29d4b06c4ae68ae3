package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Callee;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.RulePlan;
import dev.corgi.core.internal.network.AlphaMemory;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The alpha memories that a plan reads only through calls of other plans. Those drain them when the
 * session comes to it. Until then the rows of a call stay as they are, unless a changed prefix
 * reaches it.
 */
final class Calls {
  /** The alpha memories that every evaluation drains. */
  final AlphaMemory[] prompt;

  /** By node, the feeds of the call that begins with it. */
  private final AlphaMemory[][] called;

  /** By node, the call that begins with it, and that which ends with it. */
  private final @Nullable Callee[] begun;

  private final @Nullable Callee[] ended;

  private Calls(AlphaMemory[] alphas, Node[] nodes) {
    // A query that is called twice is kept up to date, so that no node is left behind the others.
    List<AlphaMemory> all = Arrays.asList(alphas);
    Set<AlphaMemory> late = Collections.newSetFromMap(new IdentityHashMap<>());
    begun = new Callee[nodes.length];
    ended = new Callee[nodes.length];
    called = new AlphaMemory[nodes.length][0];
    for (int i = 0; i < nodes.length; i++) {
      Callee call = nodes[i].step().call();
      if (call == null) {
        continue;
      }
      int start = Arrays.asList(begun).indexOf(call);
      start = start < 0 ? i : start;
      begun[start] = call;
      Arrays.setAll(ended, at -> ended[at] == call ? null : ended[at]);
      ended[i] = call;
      if (nodes[i] instanceof PatternNode node && Collections.frequency(all, node.alpha()) == 1) {
        late.add(node.alpha());
        called[start] = Arrays.copyOf(called[start], called[start].length + 1);
        called[start][called[start].length - 1] = node.alpha();
      }
    }
    prompt = all.stream().filter(alpha -> !late.contains(alpha)).toArray(AlphaMemory[]::new);
  }

  /** Returns null for a plan that calls no other. */
  static @Nullable Calls of(RulePlan plan, AlphaMemory[] alphas, Node[] nodes) {
    return plan.hasCalls() ? new Calls(alphas, nodes) : null;
  }

  /**
   * Takes note that a node is about to take its prefixes, or the agenda the matches after the last.
   */
  void reach(int node, StagedChanges waiting) {
    if (waiting.isEmpty()) {
      return;
    }
    Callee left = node > 0 ? ended[node - 1] : null;
    if (left != null) {
      show(waiting, left::leave);
    }
    Callee entered = node < begun.length ? begun[node] : null;
    if (entered != null) {
      show(waiting, entered::enter);
      AlphaMemory.drain(called[node]);
    }
  }

  private static void show(StagedChanges waiting, Consumer<Row> session) {
    for (StagedTuple row = waiting.updates.first(); row != null; row = row.nextStaged()) {
      session.accept(row);
    }
    for (StagedTuple row = waiting.inserts.first(); row != null; row = row.nextStaged()) {
      session.accept(row);
    }
  }
}
