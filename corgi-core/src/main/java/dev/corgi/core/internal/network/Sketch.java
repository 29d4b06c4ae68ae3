package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that the last join of a graph, and the tests after it, would store for some new
 * prefixes. Every condition has been asked, but no row has been linked to anything. That is most of
 * the work, and is saved if the prefixes go before a second match is wanted.
 *
 * <p>The nodes must not be evaluated until it is {@linkplain #realise realised} or {@linkplain
 * #close closed}.
 */
public final class Sketch {
  private final Node[] nodes;
  private final int from;

  /** By node, the rows in the order in which it would make them. */
  private final List<List<Draft>> levels = new ArrayList<>(2);

  /** The prefixes that have a row. */
  private final List<Link> prefixes = new ArrayList<>();

  private Sketch(Node[] nodes, int from) {
    this.nodes = nodes;
    this.from = from;
  }

  /** Returns the index of the last join, if only tests follow it; or else -1. */
  public static int startOf(Node[] nodes) {
    int from = nodes.length - 1;
    while (from >= 0 && nodes[from] instanceof Gate) {
      from--;
    }
    return from >= 0 && nodes[from] instanceof JoinNode ? from : -1;
  }

  /**
   * Has the nodes from the last join on take all changes but new prefixes, if no other graph reads
   * them and no old row is left. Otherwise their evaluation is still to be finished.
   */
  public static boolean clear(Node[] nodes, int from) {
    for (int i = from; i < nodes.length; i++) {
      if (nodes[i].outlet.takers() > 1) {
        return false;
      }
    }
    ((JoinNode) nodes[from]).evaluateAllButInserts();
    for (int i = from + 1; i < nodes.length && nodes[from].rows() == 0; i++) {
      nodes[i].evaluate();
    }
    return nodes[from].rows() == 0;
  }

  /**
   * Takes the new prefixes of nodes that have been {@linkplain #clear cleared}.
   *
   * @param realiser is run before a node is shared, or a touch reorders its rows
   * @return null if a key may change, or a limit on rows might apply. Then, as after an exception,
   *     nothing is taken.
   */
  public static @Nullable Sketch of(Node[] nodes, int from, Runnable realiser) {
    Sketch sketch = new Sketch(nodes, from);
    JoinNode join = (JoinNode) nodes[from];
    List<@Nullable Object> keys = new ArrayList<>();
    if (!sketch.draw(join, keys)) {
      return null;
    }
    for (Object key : keys) {
      join.file((Partial) requireNonNull(join.prefixes.inserts.poll()), key);
    }
    join.evaluate();
    sketch.guard(realiser);
    return sketch;
  }

  private boolean draw(JoinNode join, List<@Nullable Object> keys) {
    List<Draft> rows = new ArrayList<>();
    for (Link prefix = join.prefixes.inserts.first();
        prefix != null;
        prefix = prefix.nextStaged()) {
      join.environment.pauseIfAsked();
      int before = rows.size();
      keys.add(join.sketch(prefix, rows));
      if (rows.size() > join.environment.policy().lookahead()) {
        return false;
      } else if (rows.size() > before) {
        prefixes.add(prefix);
      }
    }
    levels.add(rows);
    for (int i = from + 1; i < nodes.length; i++) {
      List<Draft> taken = levels.get(levels.size() - 1);
      List<Draft> passed = new ArrayList<>(taken.size());
      for (int turn = 0; turn < taken.size(); turn++) {
        Draft draft = inTurn(taken, turn, nodes[i].prefixes);
        if (!((Gate) nodes[i]).sketch(draft)) {
          return false;
        } else if (draft.child != null) {
          passed.add(draft.child);
        }
      }
      levels.add(passed);
    }
    return true;
  }

  private static Draft inTurn(List<Draft> made, int turn, Inbox taker) {
    return made.get(taker.isReversed() ? made.size() - 1 - turn : turn);
  }

  private void guard(@Nullable Runnable realiser) {
    for (int i = from; i < nodes.length; i++) {
      if (nodes[i] instanceof PatternNode node) {
        node.realiser = realiser;
      }
    }
  }

  /** Returns how many matches it has. */
  public int size() {
    return levels.get(levels.size() - 1).size();
  }

  /** Returns the match that an inbox would take first. There must be one. */
  public Row first(Inbox end) {
    return inTurn(levels.get(levels.size() - 1), 0, end);
  }

  /** Tells whether the changes that wait would delete every row. */
  public boolean isVoid() {
    for (int i = 0; i < prefixes.size(); i++) {
      if (!prefixes.get(i).isDeleted()) {
        return false;
      }
    }
    return true;
  }

  /** Stores the rows as they would have been. The matches then wait in the last node's taker. */
  public void realise() {
    close();
    for (Draft draft : levels.get(0)) {
      ((JoinNode) nodes[from]).realise(draft);
    }
    for (int i = from + 1; i < nodes.length; i++) {
      List<Draft> taken = levels.get(i - from - 1);
      for (int turn = 0; turn < taken.size(); turn++) {
        Partial prefix = (Partial) requireNonNull(nodes[i].prefixes.inserts.poll());
        ((Gate) nodes[i]).realise(prefix, inTurn(taken, turn, nodes[i].prefixes));
      }
    }
  }

  /** Lets the nodes go on without its rows. */
  public void close() {
    guard(null);
  }
}
