package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.store.StagedTuple;

/** Does the work of some nodes while they stand still. */
public interface Substitute {
  /** Hears that Phreak would move a fact behind the others of its key. */
  void touch(PatternNode node, StagedTuple fact, Source.Backlog others);

  /** Has the nodes store the rows that they would have, and go on by themselves. */
  void store();

  /** Ends without a trace, because the nodes are being closed. */
  void discard();
}
