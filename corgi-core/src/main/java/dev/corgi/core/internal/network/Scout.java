package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.Link;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks the rows that some empty nodes are about to store, depth first, and stores none. Copying
 * keys calls every getter on every fact, which may load lazy entities. The scout finds out first
 * whether the nodes themselves would call each on any.
 */
public final class Scout {
  private final PatternNode[] nodes;

  /** By node, how many of its conditions have been asked. */
  private final int[] asked;

  private int unasked;
  private long steps;

  private Scout(PatternNode[] nodes) {
    this.nodes = nodes;
    asked = new int[nodes.length];
    Arrays.fill(asked, -1);
    for (PatternNode node : nodes) {
      unasked += node.tests.count() + 1;
    }
    steps = nodes[nodes.length - 1].sureRows();
  }

  /** Tells whether the nodes would ask every condition, or take more steps than they may store. */
  public static boolean findsAllAsked(PatternNode[] nodes) {
    Scout scout = new Scout(nodes);
    try {
      for (Link root = nodes[0].prefixes.inserts.first(); root != null; root = root.nextStaged()) {
        if (scout.visit(0, root)) {
          return true;
        }
      }
      return false;
    } catch (RuntimeException e) {
      // The nodes will throw it in their turn.
      return false;
    }
  }

  private boolean visit(int level, Row prefix) {
    PatternNode node = nodes[level];
    Row first = node.firstFact(node.tests.keyOfPrefix(prefix));
    boolean witnessed = false;
    if (note(level, node.tests.indexed())) {
      return true;
    }
    for (Row fact = first; fact != null && !witnessed; fact = fact.next()) {
      int passed = node.tests.passed(node.tests.indexed(), prefix, fact);
      boolean matches = passed == node.tests.count();
      if (note(level, matches ? passed : passed + 1)
          || (matches && node.joins() && extend(level, prefix, fact.value()))) {
        return true;
      }
      witnessed = matches && !node.joins();
    }
    return node.passes(witnessed) && extend(level, prefix, null);
  }

  private boolean extend(int level, Row prefix, @Nullable Object value) {
    return level + 1 < nodes.length && visit(level + 1, new Row(prefix, level + 1, value, null));
  }

  private boolean note(int level, int conditions) {
    unasked -= Math.max(0, conditions - asked[level]);
    asked[level] = Math.max(asked[level], conditions);
    return unasked == 0 || --steps < 0;
  }
}
