package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.store.Entry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The order in which a network that stores partial matches would put out a batch, worked out from
 * the times of each match's entries alone.
 *
 * <p>Such a network hands lists from step to step, updates apart from inserts. A step first meets
 * its own changes with the stored prefixes, in the order in which those were stored, and then the
 * prefixes it was handed with its own facts. Iteration approximates this; a small batch is sorted.
 */
final class BatchOrder {
  private static final int OWN_UPDATE = 0;
  private static final int PREFIX_UPDATE = 1;
  private static final int OWN_INSERT = 2;
  private static final int PREFIX_INSERT = 3;

  private final Graph graph;
  private final Stage[] stages;
  private final long since;
  private @Nullable Map<Entry, Entry> versionsBefore;

  /** A match, and the first position at which an update in this batch made it hold. */
  private record Ranked(Entry[] row, int madeAt) {}

  private BatchOrder(Graph graph, Stage[] stages, long since) {
    this.graph = graph;
    this.stages = stages;
    this.since = since;
  }

  /** Sorts the matches that are new after a time. */
  static void sort(List<Entry[]> rows, Graph graph, Stage[] stages, long since) {
    if (rows.size() < 2) {
      return;
    }
    BatchOrder order = new BatchOrder(graph, stages, since);
    Ranked[] ranked = new Ranked[rows.size()];
    // Binary insertion: it needs few comparisons on rows that iteration has nearly ordered, and
    // unlike the JDK's sort it does not insist that an approximation be transitive.
    for (int i = 0; i < ranked.length; i++) {
      Ranked next = new Ranked(rows.get(i), order.madeAt(rows.get(i)));
      int low = i > 0 && order.asHandedTo(stages.length, ranked[i - 1], next, since) <= 0 ? i : 0;
      for (int high = i; low < high; ) {
        int middle = (low + high) >>> 1;
        if (order.asHandedTo(stages.length, ranked[middle], next, since) <= 0) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      System.arraycopy(ranked, low, ranked, low + 1, i - low);
      ranked[low] = next;
    }
    for (int i = 0; i < ranked.length; i++) {
      rows.set(i, ranked[i].row);
    }
  }

  /** Finds the first step that did not hold for the earlier versions of a row's facts. */
  private int madeAt(Entry[] row) {
    Entry[] before = row;
    for (Stage stage : stages) {
      Entry entry = row[stage.position];
      if (stage.firstStamp(entry) > since) {
        break;
      }
      if (stage instanceof JoinStage && entry.born() > since) {
        before = before == row ? row.clone() : before;
        before[stage.position] = versionBefore(entry);
        if (before[stage.position] == entry) {
          break;
        }
      }
      if (before != row && !held(stage, before)) {
        return stage.position;
      }
    }
    return stages.length;
  }

  private boolean held(Stage stage, Entry[] row) {
    try {
      return stage.holds(row, since, since, false);
    } catch (RuntimeException e) {
      // An odd key made it ask users' code, about a row that is past. Only the order is at stake.
      return true;
    }
  }

  private Entry versionBefore(Entry entry) {
    if (versionsBefore == null) {
      versionsBefore = new HashMap<>();
      for (Stage stage : stages) {
        if (stage instanceof JoinStage join) {
          List<Entry> graveyard = join.collection.graveyard();
          for (Entry dead :
              graveyard.subList(join.collection.firstDeathAfter(since), graveyard.size())) {
            if (dead.born() <= since) {
              versionsBefore.put(dead.origin(), dead);
            }
          }
        }
      }
    }
    return versionsBefore.getOrDefault(entry.origin(), entry);
  }

  /** Compares two prefixes that changed after a time as a position receives them. */
  private int asHandedTo(int position, Ranked a, Ranked b, long after) {
    int earlier = position - 1;
    int order = Boolean.compare(isInsert(a, earlier, after), isInsert(b, earlier, after));
    if (order != 0) {
      return order;
    }
    long batch = stages[earlier].batchOf(time(a, earlier));
    order = Long.compare(batch, stages[earlier].batchOf(time(b, earlier)));
    if (order == 0) {
      order = asPutOutBy(earlier, a, b, Math.max(after, stages[earlier].batchStart(batch)));
    }
    return graph.reversesInput(position) ? -order : order;
  }

  private int asPutOutBy(int position, Ranked a, Ranked b, long after) {
    Stage stage = stages[position];
    int own = compareOwn(stage, a.row[position], b.row[position]);
    int order = own;
    if (position > 0) {
      // An aggregate collects what changed in a list of its own, which it reads backwards.
      int direction = stage instanceof AggregateStage ? -1 : 1;
      int phase = phase(a, position, after);
      order = direction * Integer.compare(phase, phase(b, position, after));
      if (order == 0 && (phase == PREFIX_UPDATE || phase == PREFIX_INSERT)) {
        order = asHandedTo(position, a, b, after);
        order = order != 0 ? order : own;
      } else if (order == 0) {
        int stored = asStored(position, a, b);
        order =
            stored == 0
                ? own
                : direction
                    * (own != 0 && (stage.step.binds() || stage.members() == null) ? own : stored);
      }
    }
    return graph.reversesOutput(position) ? -order : order;
  }

  private int asStored(int position, Ranked a, Ranked b) {
    Stage stage = stages[position];
    long batch = stage.batchOf(time(a, position - 1));
    int order = Long.compare(batch, stage.batchOf(time(b, position - 1)));
    if (order == 0) {
      order = asHandedTo(position, a, b, stage.batchStart(batch));
      // The graph counts an aggregate's own list as a reversal of its input; storing comes first.
      order = stage instanceof AggregateStage ? -order : order;
    }
    // The prefixes that one fact blocks are released in the reverse of the order it took them in.
    return stage.step.negatesOne() ? -order : order;
  }

  private static int compareOwn(Stage stage, Entry a, Entry b) {
    if (stage instanceof JoinStage join) {
      return Integer.compare(join.collection.placeOf(a), join.collection.placeOf(b));
    }
    return stage instanceof ExpandStage ? 0 : Entry.ARRIVAL.compare(a, b);
  }

  private int phase(Ranked match, int position, long after) {
    if (isInsert(match, position - 1, after)) {
      return PREFIX_INSERT;
    }
    Stage stage = stages[position];
    boolean prefixChanged = time(match, position - 1) > after;
    if (stage instanceof JoinStage && stage.firstStamp(match.row[position]) > after) {
      return OWN_INSERT;
    }
    return prefixChanged ? PREFIX_UPDATE : OWN_UPDATE;
  }

  private boolean isInsert(Ranked match, int upTo, long after) {
    for (int position = 0; position <= upTo; position++) {
      if (stages[position].firstStamp(match.row[position]) > after) {
        return true;
      }
    }
    return match.madeAt <= upTo;
  }

  private long time(Ranked match, int upTo) {
    long time = 0;
    for (int position = 0; position <= upTo; position++) {
      time = Math.max(time, stages[position].stamp(match.row[position]));
    }
    return time;
  }
}
