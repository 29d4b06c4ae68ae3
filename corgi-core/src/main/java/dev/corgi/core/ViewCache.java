package dev.corgi.core;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The views that a memory keeps between calls: a segmented LRU cache. A query that has been asked
 * once waits in a small segment, so that generated queries never push the standing ones out.
 */
final class ViewCache {
  private static final int MOST_ASKED_ONCE = 2;

  // A view has a row for each fact and variable at worst, so the other segment counts variables.
  private static final int FEWEST_VARIABLES = 32;
  private static final int MOST_VARIABLES = 1000;
  private static final int ROWS = 500_000;

  private final Map<Query, View> askedOnce = new LinkedHashMap<>();
  private final Map<Query, View> askedAgain = new LinkedHashMap<>(16, 0.75f, true);
  private final Set<Query> asked = Collections.newSetFromMap(new WeakHashMap<>());
  private final Consumer<View> dropped;
  private int variables;

  ViewCache(Consumer<View> dropped) {
    this.dropped = dropped;
  }

  /** Takes note of a call, and tells whether the query has been asked before. */
  boolean ask(Query query) {
    return !asked.add(query);
  }

  @Nullable View get(Query query) {
    View view = askedAgain.get(query);
    return view != null ? view : askedOnce.get(query);
  }

  /** Keeps a view that is being used, and drops those for which there is no more room. */
  void keep(Query query, View view, boolean again, int facts) {
    if (!again) {
      askedOnce.put(query, view);
    } else if (askedAgain.put(query, view) == null) {
      askedOnce.remove(query);
      variables += view.width();
    }
    if (askedOnce.size() > MOST_ASKED_ONCE) {
      remove(askedOnce.keySet().iterator().next());
    }
    int room = Math.max(FEWEST_VARIABLES, Math.min(MOST_VARIABLES, ROWS / (facts + 1)));
    while (variables > room && askedAgain.size() > 1) {
      remove(askedAgain.keySet().iterator().next());
    }
  }

  void remove(Query query) {
    View view = askedAgain.remove(query);
    variables -= view == null ? 0 : view.width();
    view = view != null ? view : askedOnce.remove(query);
    if (view != null) {
      dropped.accept(view);
    }
  }
}
