package dev.corgi.core.internal.match;

import dev.corgi.core.internal.network.Node;

/** What it takes to follow a graph on demand. The more, the longer its rows are stored. */
public enum Demand {
  USUAL,
  /** A change is slow to follow, or many matches must be found at once. */
  COSTLY,
  /** Every match of an evaluation must be found at once, which takes more memory than its row. */
  EVERY_MATCH;

  /** Tells the nodes of a graph, which may be shared, how long they are to store rows. */
  void tell(Node[] nodes) {
    for (int i = 0; this != USUAL && i < nodes.length; i++) {
      nodes[i].setCostly(this == EVERY_MATCH && i == nodes.length - 1);
    }
  }
}
