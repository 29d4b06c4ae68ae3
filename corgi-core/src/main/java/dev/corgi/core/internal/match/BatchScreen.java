package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.Slice;
import org.jspecify.annotations.Nullable;

/** Tells cheaply, from sizes and causes alone, that a batch is not worth iterating. */
final class BatchScreen {
  private BatchScreen() {}

  /** Tells whether the changes from one time to another certainly give no match that stands. */
  static boolean rulesOut(Stage[] stages, @Nullable Veto veto, long since, long until) {
    for (Stage stage : stages) {
      if (stage instanceof JoinStage join && join.collection.size() == 0) {
        return true;
      }
    }
    return veto != null && isVetoed(stages, veto, since, until);
  }

  private static boolean isVetoed(Stage[] stages, Veto veto, long since, long until) {
    for (Stage stage : stages) {
      Slice seeds = stage.memory.scratch;
      stage.seeds(since, until, seeds);
      if (stage.strategy.isLive() || (seeds.size() > 0 && !(stage instanceof JoinStage))) {
        return false;
      }
      for (int i = seeds.from; i < seeds.to; i++) {
        if (seeds.items[i].died() == Entry.NEVER
            && !veto.rejectsAllCausedBy(seeds.items[i].cause())) {
          return false;
        }
      }
    }
    return true;
  }
}
