package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.store.Entry;
import java.util.Arrays;

/**
 * Reads ahead what the next few candidates of a large collection will need. Matching one at a time
 * waits for each cache miss in turn; these short loops let the processor wait for many at once.
 * Nothing depends on what is read.
 */
final class Prefetcher {
  /** Smaller collections stay in the cache. */
  static final int LARGE = 8192;

  /** How many candidates are read at a time. */
  static final int WINDOW = 32;

  private final Stage[] stages;
  private final Entry[][] levels;
  private final int[] sizes;
  private final int[] hashes = new int[WINDOW];

  /** Keeps the compiler from dropping the reads. */
  @SuppressWarnings("UnusedVariable")
  private long sink;

  Prefetcher(Stage[] stages) {
    this.stages = stages;
    levels = new Entry[stages.length][];
    sizes = new int[stages.length];
  }

  /** Reads a frame's next candidates, and their partners under the equalities of later steps. */
  void read(int position, Frame frame, int last) {
    // New arrays: writing to old ones costs the collector more than allocating does.
    int count = Math.min(frame.size(), WINDOW);
    int from = frame.descending ? frame.to - count : frame.from;
    levels[position] = Arrays.copyOfRange(frame.items, from, from + count);
    sizes[position] = count;
    touch(position);
    for (int later = position + 1; later <= last; later++) {
      Link link = stages[later].link();
      int earlier = link == null ? -1 : link.keyedBy();
      if (link != null && earlier >= position && levels[earlier] != null) {
        levels[later] = new Entry[WINDOW];
        sizes[later] = link.partnersAhead(levels[earlier], sizes[earlier], hashes, levels[later]);
        touch(later);
      }
    }
    Arrays.fill(levels, null);
  }

  private void touch(int position) {
    Entry[] entries = levels[position];
    int count = sizes[position];
    long sum = requireNonNull(stages[position].link()).collection.touch(entries, count);
    if (stages[position] instanceof JoinStage join) {
      // A test of an object's class is the cheapest way to have it loaded.
      for (int i = 0; i < count; i++) {
        sum += entries[i].cause() instanceof String ? 1 : 0;
        sum += !entries[i].isPurged() && entries[i].value() instanceof String ? 1 : 0;
      }
      for (int i = 0; i < count; i++) {
        sum +=
            !entries[i].isPurged() && join.feed.source.factOf(entries[i].value()) instanceof String
                ? 1
                : 0;
      }
    }
    sink += sum;
  }
}
