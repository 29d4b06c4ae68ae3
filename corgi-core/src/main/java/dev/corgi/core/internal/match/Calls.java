package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.network.Feed;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.PatternNode;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

  private Calls(Feed[] feeds, Node[] nodes) {
    // A query that is called twice is kept up to date, so that no node is left behind the others.
    List<Feed> all = Arrays.asList(feeds);
    Set<Feed> late = Collections.newSetFromMap(new IdentityHashMap<>());
    Map<Object, Integer> starts = new IdentityHashMap<>();
    called = new Feed[nodes.length][0];
    for (int i = 0; i < nodes.length; i++) {
      Object call = nodes[i].step().call();
      if (call == null) {
        continue;
      }
      int start = starts.getOrDefault(call, i);
      starts.put(call, start);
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

  /** Takes note that changed prefixes wait for a node. */
  void reach(int node) {
    for (Feed feed : called[node]) {
      feed.drain();
    }
  }
}
