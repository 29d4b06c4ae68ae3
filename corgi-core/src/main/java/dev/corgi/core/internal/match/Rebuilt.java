package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Nodes;
import dev.corgi.core.internal.network.Producer;
import dev.corgi.core.internal.store.Inbox;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The nodes of a graph that comes back from being followed on demand. It shares none. */
final class Rebuilt {
  /** What a row may come to take: with what a fold keeps of it, and with room to double. */
  static final int BYTES_PER_ROW = 512;

  final Node[] nodes;
  final Inbox inbox;
  private final Environment environment;
  private long bytes;

  Rebuilt(Graph graph, Memory memory, Matches matches) {
    environment = memory.environment();
    List<Step> steps = graph.allSteps();
    Map<Step, Producer> producers = new IdentityHashMap<>();
    producers.put(steps.get(0), memory.feedOf(steps.get(0)));
    List<Node> made = new ArrayList<>();
    for (Step step : steps.subList(1, steps.size())) {
      made.add(
          Nodes.create(
              step,
              requireNonNull(producers.get(step.parent())),
              environment,
              step.kind().pattern() == null ? null : memory.feedOf(step),
              step.kind().group() == null ? null : made.get(made.size() - 1)));
      producers.put(step, made.get(made.size() - 1));
    }
    nodes = made.toArray(new Node[0]);
    inbox = matches.newInbox(graph.arrival());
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
    bytes = rows * BYTES_PER_ROW;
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
