package dev.corgi.kie.internal.line.call;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.store.StagedTuple;
import org.jspecify.annotations.Nullable;

/** Makes the views of prefixes, and keeps the last, from which tuples are then made only once. */
public final class Views {
  private final Layout layout;
  private @Nullable Row prefix;
  private @Nullable Row view;
  private long stamp;

  public Views(Layout layout) {
    this.layout = layout;
  }

  public Row of(Row row) {
    long changed = row instanceof StagedTuple stored ? stored.stamp() : 0;
    if (view == null || row != prefix || changed != stamp) {
      view = layout.view(row);
      prefix = row;
      stamp = changed;
    }
    return view;
  }
}
