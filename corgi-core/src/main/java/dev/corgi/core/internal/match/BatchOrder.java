package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import java.util.Comparator;

/**
 * The order in which a network that stores partial matches would put out a batch, worked out from
 * the times of each match's entries alone.
 *
 * <p>Such a network hands lists from step to step, updates apart from inserts. A step first meets
 * its own changes with the stored prefixes, in the order in which those were stored, and then the
 * prefixes it was handed with its own facts. Iteration approximates this; a small batch is sorted.
 */
final class BatchOrder implements Comparator<Entry[]> {
  private static final int OWN_UPDATE = 0;
  private static final int PREFIX_UPDATE = 1;
  private static final int OWN_INSERT = 2;
  private static final int PREFIX_INSERT = 3;

  private final Graph graph;
  private final Stage[] stages;
  private final long since;

  BatchOrder(Graph graph, Stage[] stages, long since) {
    this.graph = graph;
    this.stages = stages;
    this.since = since;
  }

  @Override
  public int compare(Entry[] a, Entry[] b) {
    return asHandedTo(stages.length, a, b, since);
  }

  /** Compares two prefixes that changed after a time as a position receives them. */
  private int asHandedTo(int position, Entry[] a, Entry[] b, long after) {
    int earlier = position - 1;
    int order = Boolean.compare(isInsert(a, earlier, after), isInsert(b, earlier, after));
    if (order != 0) {
      return order;
    }
    long batch = batch(a, earlier);
    order = Long.compare(batch, batch(b, earlier));
    if (order == 0) {
      order = asPutOutBy(earlier, a, b, Math.max(after, stages[earlier].batchStart(batch)));
    }
    return graph.reversesInput(position) ? -order : order;
  }

  private int asPutOutBy(int position, Entry[] a, Entry[] b, long after) {
    int own = compareOwn(position, a[position], b[position]);
    int order = own;
    if (position > 0) {
      int phase = phase(a, position, after);
      order = Integer.compare(phase, phase(b, position, after));
      if (order == 0 && (phase == PREFIX_UPDATE || phase == PREFIX_INSERT)) {
        order = asHandedTo(position, a, b, after);
        order = order != 0 ? order : own;
      } else if (order == 0) {
        order =
            own != 0 && !(a[position] instanceof Cell.Output && !stages[position].step.binds())
                ? own
                : asStored(position, a, b);
      }
    }
    return graph.reversesOutput(position) ? -order : order;
  }

  private int asStored(int position, Entry[] a, Entry[] b) {
    Stage stage = stages[position];
    long batch = stage.batchOf(time(a, position - 1));
    int order = Long.compare(batch, stage.batchOf(time(b, position - 1)));
    order = order != 0 ? order : asHandedTo(position, a, b, stage.batchStart(batch));
    // The prefixes that one fact blocks are released in the reverse of the order it took them in.
    return stage.step.kind() instanceof Step.Exists exists && exists.negated() ? -order : order;
  }

  private int compareOwn(int position, Entry a, Entry b) {
    return stages[position].step.kind() instanceof Step.Expand ? 0 : Entry.ARRIVAL.compare(a, b);
  }

  private int phase(Entry[] row, int position, long after) {
    if (isInsert(row, position - 1, after)) {
      return PREFIX_INSERT;
    }
    Stage stage = stages[position];
    boolean prefixChanged = time(row, position - 1) > after;
    if (stage.firstStamp(row[position]) > after && (!prefixChanged || stage instanceof JoinStage)) {
      return stage.step.kind() instanceof Step.Exists ? OWN_UPDATE : OWN_INSERT;
    }
    return prefixChanged ? PREFIX_UPDATE : OWN_UPDATE;
  }

  private boolean isInsert(Entry[] row, int upTo, long after) {
    for (int position = 0; position <= upTo; position++) {
      if (stages[position].firstStamp(row[position]) > after) {
        return true;
      }
    }
    return false;
  }

  private long batch(Entry[] row, int position) {
    return stages[position].batchOf(time(row, position));
  }

  private long time(Entry[] row, int upTo) {
    long time = 0;
    for (int position = 0; position <= upTo; position++) {
      time = Math.max(time, stages[position].stamp(row[position]));
    }
    return time;
  }
}
