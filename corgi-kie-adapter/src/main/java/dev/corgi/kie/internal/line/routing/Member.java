package dev.corgi.kie.internal.line.routing;

import dev.corgi.core.internal.graph.Row;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.PropagationContext;
import org.jspecify.annotations.Nullable;

/** A fact in a pool. Its times are on the pool's clock. */
class Member {
  final InternalFactHandle handle;
  final Pool pool;
  final long inserted;

  // Owned by Pool.
  PropagationContext context;
  long updated;
  @Nullable Member older;
  @Nullable Member newer;

  /** The same fact in the next pool that it is in. Owned by Walk. */
  @Nullable Member sibling;

  /** Its row in each reader, or just the row if there is one reader. */
  private @Nullable Object rows;

  Member(InternalFactHandle handle, Pool pool, long inserted, PropagationContext context) {
    this.handle = handle;
    this.pool = pool;
    this.inserted = inserted;
    this.context = context;
  }

  @Nullable Row rowIn(int reader) {
    return rows instanceof Row[] several ? several[reader] : (Row) rows;
  }

  void setRow(int reader, @Nullable Row row) {
    if (pool.width() == 1) {
      rows = row;
    } else {
      @Nullable Row[] several = rows != null ? (Row[]) rows : new Row[pool.width()];
      several[reader] = row;
      rows = several;
    }
  }
}
