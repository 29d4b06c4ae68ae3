package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.network.Node;
import dev.corgi.core.internal.network.Sketch;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import org.jspecify.annotations.Nullable;

/**
 * Has a batch {@linkplain Sketch sketched} in place of being stored, while the batches of a graph
 * are cancelled by their first firing. Only the first match exists as an object, and none of this
 * shows.
 */
final class Sketching {
  /** The index of the node from which a sketch begins, or -1 if the graph allows none. */
  final int from;

  private final Node[] nodes;
  private final Inbox end;
  private final Matches matches;
  private final Runnable realise = this::realise;
  private @Nullable Sketch sketch;
  private @Nullable Link first;

  /** Whether a sketch has had to be given up, as the next is then likely to be. */
  private boolean declined;

  Sketching(Node[] nodes, Inbox end, Matches matches) {
    this.nodes = nodes;
    from = Sketch.startOf(nodes);
    this.end = end;
    this.matches = matches;
  }

  /** Tells whether it has matches that do not exist as objects. */
  boolean hasMore() {
    return sketch != null && sketch.size() > 1;
  }

  /**
   * Evaluates the nodes from its own on, once those before have been.
   *
   * @param worthwhile how many matches must have gone unused the last time
   * @return false if they must still be evaluated as usual
   */
  boolean evaluate(int worthwhile) {
    settle(sketch != null && sketch.isVoid());
    if (declined
        || matches.unused < worthwhile
        || nodes[from].prefixes().inserts.size() == 0
        || matches.agenda.isEager()
        || matches.agenda.veto() != null
        || !Sketch.clear(nodes, from)) {
      return false;
    }
    matches.take(end);
    // That holds after an exception or a pause too, since only the nodes can go on from there.
    declined = true;
    sketch = Sketch.of(nodes, from, realise);
    declined = sketch == null;
    if (sketch != null && sketch.size() > 0) {
      Row match = sketch.first(end);
      first = new Link(match.parent(), match.position(), match.value(), match.cause());
      matches.agenda.expect();
      matches.enqueue(first);
    }
    return sketch != null;
  }

  /**
   * Ends the sketch, if there is one.
   *
   * @param doomed whether the changes that wait will delete all its rows
   */
  void settle(boolean doomed) {
    Sketch open = sketch;
    if (open == null || !doomed || matches.agenda.isEager()) {
      realise();
      return;
    }
    sketch = null;
    open.close();
    matches.unused = open.size();
    if (first != null) {
      matches.withdraw(first);
      first = null;
    }
  }

  /** Stores the rows of the sketch, if there is one. */
  void realise() {
    Sketch open = sketch;
    if (open == null) {
      return;
    }
    sketch = null;
    open.realise();
    matches.unused = 0;
    if (first != null) {
      matches.replace(first, requireNonNull(end.inserts.poll()));
      first = null;
    }
    for (Link match = end.inserts.poll(); match != null; match = end.inserts.poll()) {
      matches.enqueue(match);
    }
  }
}
