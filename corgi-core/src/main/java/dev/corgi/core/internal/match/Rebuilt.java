package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.store.Inbox;
import java.util.IdentityHashMap;

/** The nodes of a graph that comes back from being followed on demand. It shares none. */
final class Rebuilt {

  final Node[] nodes;
  final Inbox inbox;
  private final Environment environment;
  private long bytes;

  Rebuilt(Graph graph, Memory memory, Matches matches) {
    environment = memory.environment();
    nodes = memory.wire(graph, new IdentityHashMap<>());
    inbox = matches.newInbox(graph);
    nodes[nodes.length - 1].outlet().add(inbox);
  }

  /**
   * Stores the rows of the present facts, and tells whether that took no more than some number. A
   * condition that throws is no error, since a search may never have come to ask it.
   */
  boolean fill(long most) {
    long rows = 0;
    try {
      for (Node node : nodes) {
        node.allow(most - rows);
        node.evaluate();
        node.allow(2 * node.rows());
        rows += node.rows();
      }
    } catch (Environment.Interruption e) {
      throw e;
    } catch (RuntimeException e) {
      return false;
    }
    bytes = rows * Node.BYTES_PER_ROW;
    environment.claim(bytes);
    return true;
  }

  void close() {
    nodes[nodes.length - 1].outlet().release(inbox);
    for (int i = nodes.length - 1; i >= 0; i--) {
      nodes[i].close();
    }
    environment.claim(-bytes);
  }
}
