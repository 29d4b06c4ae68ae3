package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.store.Entry;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The updates that may have broken matches of unfinished batches. An update that changes no key and
 * concerns no predicate leaves no trace here, which is what makes it cheap.
 */
final class History {
  private final Map<Entry, ArrayDeque<Revision>> byFact = new HashMap<>();
  private final ArrayDeque<Revision> all = new ArrayDeque<>();

  /** The times at which entries must still be readable: those of revisions and of batches. */
  private final TreeSet<Long> pinned = new TreeSet<>();

  private final List<Revision> relevant = new ArrayList<>();

  private record Revision(long time, int position, Entry version) {}

  void record(long time, int position, Entry version) {
    Revision revision = new Revision(time, position, version);
    byFact.computeIfAbsent(version.origin(), fact -> new ArrayDeque<>(2)).add(revision);
    all.add(revision);
    pin(time);
  }

  void pin(long time) {
    pinned.add(time);
  }

  int size() {
    return pinned.size();
  }

  boolean isPinned(long from, long to) {
    Long time = pinned.ceiling(from);
    return time != null && time < to;
  }

  /** Forgets what no batch from a time on needs. */
  void forgetBefore(long time) {
    while (!pinned.isEmpty() && pinned.first() < time) {
      pinned.pollFirst();
    }
    while (!all.isEmpty() && all.element().time <= time) {
      Entry fact = all.remove().version.origin();
      ArrayDeque<Revision> revisions = requireNonNull(byFact.get(fact));
      revisions.remove();
      if (revisions.isEmpty()) {
        byFact.remove(fact);
      }
    }
  }

  /** Tells whether a stage, which held for a row at the time of its batch, has held ever since. */
  boolean survives(Stage stage, Entry[] row, long until, long now) {
    relevant.clear();
    if (!all.isEmpty()) {
      for (int read : stage.strategy.reads()) {
        collect(row, read, until);
      }
      if (stage instanceof JoinStage) {
        collect(row, stage.position, until);
      }
    }
    boolean timed = stage instanceof LookupStage;
    if (relevant.isEmpty()) {
      return !timed || stage.holds(row, until, now, false);
    }
    relevant.sort(Comparator.comparingLong(Revision::time));
    Entry[] then = row.clone();
    long from = until;
    for (Revision revision : relevant) {
      if (revision.time > from) {
        if ((timed || from > until) && !stage.holds(then, from, revision.time - 1, false)) {
          return false;
        }
        from = revision.time;
      }
      then[revision.position] = revision.version;
    }
    return stage.holds(then, from, now, true);
  }

  private void collect(Entry[] row, int position, long until) {
    ArrayDeque<Revision> revisions =
        row[position].died() == Entry.NEVER ? null : byFact.get(row[position].origin());
    if (revisions != null) {
      for (Revision revision : revisions) {
        if (revision.time > until && revision.position == position) {
          relevant.add(revision);
        }
      }
    }
  }
}
