package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Works out what the updates and deletes of an evaluation mean for matches found before it. */
final class Reconciler {
  private final Memory memory;
  private final Stage[] stages;

  /** By position: whether any update there can matter, because more than keys depend on it. */
  private final boolean[] sensitive;

  private final List<List<Column>> keys = new ArrayList<>();

  Reconciler(Memory memory, Stage[] stages) {
    this.memory = memory;
    this.stages = stages;
    sensitive = new boolean[stages.length];
    for (Stage stage : stages) {
      keys.add(new ArrayList<>());
      boolean opaque = stage.strategy.isLive() || !stage.strategy.conditions().isEmpty();
      if (opaque) {
        Arrays.fill(sensitive, 0, stage.position + 1, true);
      }
      Link link = stage.link();
      if (link == null) {
        Arrays.stream(stage.strategy.reads()).forEach(read -> sensitive[read] = true);
      } else {
        for (Link.Term term : link.terms) {
          if (stage instanceof JoinStage) {
            keys.get(stage.position).add(term.target());
          }
          if (term.source() != null) {
            keys.get(term.position()).add(term.source());
          }
        }
      }
    }
  }

  /**
   * Collects the matches that may have stopped holding since a time.
   *
   * @param history where to record the updates that can matter, if batches are unfinished
   */
  void findSuspects(
      long since, Ledger<Activation> ledger, @Nullable History history, Consumer<Activation> out) {
    for (Stage stage : stages) {
      FactCollection members = stage.members();
      if (members != null && members.changed() > since) {
        List<Entry> graveyard = members.graveyard();
        for (int i = members.firstDeathAfter(since); i < graveyard.size(); i++) {
          Entry dead = graveyard.get(i);
          Entry latest = dead.latest();
          if (dead.born() <= since
              && (latest == null || !isHarmless(stage.position, dead, latest))) {
            ledger.forEachWith(dead, out);
            if (latest != null && history != null) {
              history.record(memory.clock.now(), stage.position, latest);
            }
          }
        }
      } else if (stage instanceof LookupStage lookup
          && ledger.size() > 0
          && lookup.collection.changed() > since) {
        lookup.forEachDisturbed(since, fact -> ledger.forEachWith(fact, out));
      }
    }
  }

  /** Moves a row to the current versions of its facts, and tells whether it has held throughout. */
  boolean stillHolds(Entry[] row, long since) {
    long now = memory.clock.now();
    boolean touched = false;
    for (Stage stage : stages) {
      if (stage.members() != null) {
        Entry latest = row[stage.position].latest();
        if (latest == null) {
          return false;
        }
        row[stage.position] = latest;
      }
    }
    try {
      for (Stage stage : stages) {
        touched |= stage.members() != null && row[stage.position].born() > since;
        if ((touched || stage instanceof LookupStage)
            && !stage.holds(row, touched ? now : since, now, true)) {
          return false;
        }
      }
      return true;
    } catch (RuntimeException e) {
      // The new batch runs into the same exception, and reports it.
      return false;
    }
  }

  /**
   * Tells whether all that is new since a time is harmless updates of facts that had also changed
   * in the batch before. Every match that they touch was pending then, so only those taken since
   * are due again.
   */
  boolean onlyRepeats(long previous, long since) {
    for (Stage stage : stages) {
      stage.seeds(since, memory.clock.now(), memory.scratch);
      int unexplained = memory.scratch.size();
      if (unexplained > 0 && stage instanceof JoinStage join) {
        List<Entry> graveyard = join.collection.graveyard();
        for (int i = join.collection.firstDeathAfter(since); i < graveyard.size(); i++) {
          Entry dead = graveyard.get(i);
          Entry latest = dead.latest();
          if (latest != null
              && dead.born() > previous
              && dead.born() <= since
              && isHarmless(stage.position, dead, latest)) {
            unexplained--;
          }
        }
      }
      if (unexplained > 0) {
        return false;
      }
    }
    return true;
  }

  private boolean isHarmless(int position, Entry before, Entry after) {
    if (sensitive[position]) {
      return false;
    }
    for (Column column : keys.get(position)) {
      if (!column.isSame(before, after)) {
        return false;
      }
    }
    return true;
  }
}
