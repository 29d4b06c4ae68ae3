package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.Link;
import org.jspecify.annotations.Nullable;

/** A row of a {@link Sketch}, with all that was read for it. It is in no list of any node. */
final class Draft extends Row {
  /** The fact that it adds, if it is a row of the join. */
  final @Nullable Link fact;

  // What the next node has found out about it.
  @Nullable Object key;
  @Nullable Link witness;
  @Nullable Draft child;

  Draft(Row prefix, Link fact) {
    super(prefix, prefix.position() + 1, fact.value(), fact.cause());
    this.fact = fact;
  }

  private Draft(Draft prefix, @Nullable Object cause) {
    super(prefix, prefix.position() + 1, null, cause);
    fact = null;
  }

  /** Notes that the next node lets it pass. */
  void pass(@Nullable Object cause) {
    child = new Draft(this, cause);
  }
}
