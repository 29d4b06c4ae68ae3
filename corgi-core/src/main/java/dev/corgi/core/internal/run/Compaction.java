package dev.corgi.core.internal.run;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.RelationGraph;
import dev.corgi.core.internal.relation.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/**
 * Drops the versions and the times on which the place of no row depends any more, so that a run's
 * memory follows its facts and not their changes.
 *
 * <p>A fact needs its last update and the version before that, which tells an updated row from a
 * new one. Behind a shared node it needs all that a late taker has seen together with that update,
 * and so on for each node that is shared. A move in the order is needed if some row was made while
 * it held.
 */
final class Compaction {
  /** A replay takes about as many times the first load as there are versions for each fact. */
  private static final int MOST_VERSIONS_PER_FACT = 6;

  private final RelationGraph graph;
  private final List<Level> levels;
  private final List<RunOutput> outputs;
  private final List<Timeline> timelines = new ArrayList<>();
  private final long depth;
  private long compactedAt;

  Compaction(RelationGraph graph, List<Level> levels, List<RunOutput> outputs) {
    this.graph = graph;
    this.levels = levels;
    this.outputs = outputs;
    levels.stream().skip(1).forEach(level -> timelines.add(level.times()));
    outputs.forEach(output -> timelines.add(output.times));
    depth = 1 + 2 * outputs.stream().mapToLong(Compaction::sharedNodesBefore).max().orElse(0);
  }

  private static long sharedNodesBefore(RunOutput output) {
    return Arrays.stream(output.last.path)
        .filter(level -> level != null && level.firstTaker != null)
        .count();
  }

  /** Compacts if that is due, and tells whether what is left is little enough to replay. */
  boolean runIfDue() {
    long facts = 0;
    long dead = 0;
    boolean clogged = false;
    for (int i = 0; i < levels.size(); i++) {
      Table table = levels.get(i).table();
      facts += table.size();
      dead += table.deadCount();
      clogged |= table.deadCount() > table.size() && table.isWorthTrimming(graph.now());
    }
    long slack = graph.environment().tuning().slack();
    if (Math.max(dead, graph.now() - compactedAt) > facts + slack * slack
        && graph.now() > compactedAt + slack) {
      return compact() <= MOST_VERSIONS_PER_FACT * facts + graph.environment().policy().lookahead();
    } else if (clogged) {
      long taken = takenByAll();
      levels.stream()
          .map(Level::table)
          .filter(table -> table.isWorthTrimming(taken))
          .forEach(table -> table.trim(taken));
    }
    return true;
  }

  /** Returns the time up to which every output has taken all changes of its levels. */
  private long takenByAll() {
    long time = graph.now();
    for (RunOutput output : outputs) {
      for (int i = output.last.base; i <= output.last.position; i++) {
        time =
            output.last.path[i].table().changed() > output.times.last()
                ? Math.min(time, output.times.last())
                : time;
      }
    }
    return time;
  }

  /** Returns how many versions are left. */
  private long compact() {
    compactedAt = graph.now();
    long taken = takenByAll();
    List<LazyBatch> batches =
        outputs.stream()
            .map(output -> output.deferred)
            .filter(LazyBatch.class::isInstance)
            .map(LazyBatch.class::cast)
            .toList();
    batches.forEach(LazyBatch::notePlace);
    long[] lazy = batches.stream().mapToLong(batch -> batch.time).toArray();
    List<Entry> changed = new ArrayList<>();
    LongStream.Builder announced = LongStream.builder();
    Arrays.stream(lazy).forEach(announced);
    for (Level level : levels) {
      // The nodes still hold the facts that they had when the run began.
      level.deletions.removeIf(
          deletion -> deletion.born() <= taken && deletion.origin().born() > Table.ADOPTED);
      level.table().trim(taken);
      Consumer<Entry> shorten =
          last -> {
            if (last.previous() != null) {
              keepUpdates(last, last.isDeletion() && last.born() <= taken, lazy);
              changed.add(last);
            }
            for (Entry version = last; version != null; version = version.previous()) {
              announced.add(version.announced());
            }
          };
      level.forEachLive(shorten);
      level.deletions.forEach(shorten);
    }
    long[] changes = announced.build().sorted().distinct().toArray();
    timelines.forEach(timeline -> timeline.retainTakersOf(changes));
    long[] times = timelines.stream().flatMapToLong(Timeline::all).sorted().toArray();
    long versions = 0;
    for (Entry last : changed) {
      long[] next = {last.born()};
      last.retainPrevious(
          version -> {
            // A deletion that some output has yet to take goes by the order just before it.
            boolean needed =
                isUpdate(version)
                    || next[0] > taken
                    || hasAnyWithin(times, version.born(), next[0]);
            next[0] = version.born();
            return needed;
          });
      for (Entry version = last.previous(); version != null; version = version.previous()) {
        versions++;
      }
    }
    return versions;
  }

  private static boolean isUpdate(Entry version) {
    return version.announced() == version.born();
  }

  private static boolean hasAnyWithin(long[] sorted, long from, long to) {
    int index = Arrays.binarySearch(sorted, from);
    return index >= 0 || (-index - 1 < sorted.length && sorted[-index - 1] < to);
  }

  /**
   * Keeps the versions since the horizon of a fact's last update, and those that a lazy batch
   * needs.
   */
  private void keepUpdates(Entry last, boolean gone, long[] lazy) {
    Entry oldest = last;
    for (int i = 0; i < depth && !gone; i++) {
      long horizon = oldest.announced();
      for (Timeline timeline : timelines) {
        horizon = Math.min(horizon, timeline.before(oldest.announced()));
      }
      Entry then = oldest.at(horizon);
      oldest = then != null ? then : last.origin();
    }
    long since = oldest.announced();
    long batch = gone ? Long.MAX_VALUE : Arrays.stream(lazy).min().orElse(Long.MAX_VALUE);
    Set<Entry> needed = new HashSet<>();
    for (int i = 0; !gone && i < lazy.length; i++) {
      Entry then = last.at(lazy[i]);
      needed.add(then);
      needed.add(then == null ? null : then.at(then.announced()));
    }
    last.retainPrevious(
        version ->
            version.born() >= since
                || needed.contains(version)
                || (version.born() > batch && isDisturbance(version)));
  }

  private static boolean isDisturbance(Entry version) {
    Entry before = version.previous();
    return before == null || version.endsAllRows() || !version.hasKeysOf(before);
  }
}
