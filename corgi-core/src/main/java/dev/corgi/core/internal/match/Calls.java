package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Callee;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The feeds that a graph reads only through calls of other graphs. Those drain them when the host
 * comes to it. Until then the rows of a call stay as they are, unless a changed prefix reaches it.
 */
final class Calls {
  /** The feeds that every evaluation drains. */
  final Feed[] prompt;

  /** By node, the feeds of the call that begins with it. */
  private final Feed[][] called;

  /** By node, the call that begins with it, and that which ends with it. */
  private final @Nullable Callee[] begun;

  private final @Nullable Callee[] ended;

  private Calls(Feed[] feeds, Node[] nodes) {
    // A query that is called twice is kept up to date, so that no node is left behind the others.
    List<Feed> all = Arrays.asList(feeds);
    Set<Feed> late = Collections.newSetFromMap(new IdentityHashMap<>());
    begun = new Callee[nodes.length];
    ended = new Callee[nodes.length];
    called = new Feed[nodes.length][0];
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
      if (nodes[i] instanceof PatternNode node && Collections.frequency(all, node.feed()) == 1) {
        late.add(node.feed());
        called[start] = Arrays.copyOf(called[start], called[start].length + 1);
        called[start][called[start].length - 1] = node.feed();
      }
    }
    prompt = all.stream().filter(feed -> !late.contains(feed)).toArray(Feed[]::new);
  }

  /** Returns null for a graph that calls no other. */
  static @Nullable Calls of(Graph graph, Feed[] feeds, Node[] nodes) {
    return graph.hasCalls() ? new Calls(feeds, nodes) : null;
  }

  /**
   * Takes note that a node is about to take its prefixes, or the agenda the matches after the last.
   */
  void reach(int node, Inbox waiting) {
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
      Feed.drain(called[node]);
    }
  }

  private static void show(Inbox waiting, Consumer<Row> host) {
    for (Link row = waiting.updates.first(); row != null; row = row.nextStaged()) {
      host.accept(row);
    }
    for (Link row = waiting.inserts.first(); row != null; row = row.nextStaged()) {
      host.accept(row);
    }
  }
}
