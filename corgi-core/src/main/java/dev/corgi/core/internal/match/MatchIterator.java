package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.store.Entry;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks the matches that are new in a window of time, binding the variables in written order. It
 * holds one row and one list of candidates per position, and can be resumed at any time.
 *
 * <p>A match is new if one of its entries is. The first such entry puts it in one <em>part</em>:
 * there, earlier positions take only old entries and later ones take any. A part runs once per
 * changed entry, its <em>seed</em>, so a small change touches only its neighbours.
 */
final class MatchIterator {
  enum Outcome {
    MATCH,
    DONE,
    /** Much work has passed without a match; the caller may see to other things. */
    PAUSED
  }

  private static final int STEPS_BETWEEN_PAUSES = 4096;

  /** Dead ends that are cheaper than even setting pruning or routes up. */
  private static final int MIN_WASTE = 256;

  final Entry[] row;
  final @Nullable Entry[] fixed;
  final LaterSteps later;
  long since;
  long until;
  int part;

  /** The work spent on dead ends since the last pruning, in candidates. */
  private long waste;

  /** The bindings and rejected candidates since the start. */
  private long steps;

  /** The dead ends that the current seed has met up to its own position. */
  private long detours;

  private final Memory memory;
  private final Graph graph;
  private final Stage[] stages;
  private final int base;
  private final Frame[] frames;
  private @Nullable Frame seeds;
  private @Nullable Pruning pruning;

  private @Nullable Prefetcher prefetcher;
  private @Nullable History history;

  private Mode mode = Mode.MATCHES;
  private boolean fromSeeds;
  private int last;
  private int depth;
  private int nextPart;
  private long patience;
  private long now;
  private boolean anyFixed;
  private boolean retrying;

  private enum Mode {
    MATCHES,
    /** A nested group, for which any match will do. */
    ANY_MATCH,
    /** New prefixes, so that a stage can prepare for them. */
    PREFIXES,
    /** Old prefixes with the new facts of the last stage, before its predicates are known. */
    PAIRS
  }

  MatchIterator(Memory memory, Graph graph, Stage[] stages) {
    this.memory = memory;
    this.graph = graph;
    this.stages = stages;
    base = graph.base();
    row = new Entry[stages.length];
    fixed = new Entry[stages.length];
    frames = new Frame[stages.length];
    later = new LaterSteps(this, stages);
  }

  /** Starts on the matches that are new after one time and present at another. */
  void start(long after, long at) {
    start(after, at, stages.length - 1, Mode.MATCHES, true);
  }

  /** Starts on a nested group for some outer facts; with a negative time, on all its matches. */
  void startNested(Entry[] outer, long after, boolean anyMatch, boolean seeded) {
    System.arraycopy(outer, 0, row, 0, base);
    start(
        after,
        memory.clock.now(),
        stages.length - 1,
        anyMatch ? Mode.ANY_MATCH : Mode.MATCHES,
        seeded);
  }

  void startRehearsal(long after, long at, int upTo) {
    start(after, at, upTo, upTo == stages.length - 1 ? Mode.PAIRS : Mode.PREFIXES, true);
  }

  /** Starts on all prefixes of the last step, as a change there would see them at a time. */
  void startOnOldPrefixes(long at) {
    startRehearsal(at, at, stages.length - 2);
    part = stages.length - 1;
    nextPart = stages.length;
    descendTo(base);
  }

  private void start(long after, long at, int upTo, Mode newMode, boolean seeded) {
    since = after;
    until = at;
    now = at;
    last = upTo;
    mode = newMode;
    fromSeeds = seeded;
    depth = base - 1;
    nextPart = 0;
    unfix();
    steps = 0;
    waste = 0;
    patience = MIN_WASTE;
    history = null;
    retrying = false;
    if (seeds != null) {
      seeds.clear();
    }
    if (pruning != null) {
      pruning.reset();
    }
  }

  /** Takes note of later evaluations, and leaves the bindings that they have broken. */
  void resume(History changes, long time) {
    history = changes;
    now = time;
    if (pruning != null) {
      pruning.reset();
    }
    for (int position = base; position < depth; position++) {
      if ((row[position].latest() == null && stages[position].members() != null)
          || !survivesQuietly(position)) {
        depth = position;
      }
    }
    for (int position = base; position <= last; position++) {
      Entry seed = fixed[position];
      if (seed != null && stages[position].members() != null && seed.latest() == null) {
        depth = base - 1;
      }
    }
  }

  private boolean survivesQuietly(int position) {
    try {
      return requireNonNull(history).survives(stages[position], row, until, now);
    } catch (RuntimeException e) {
      // The batch that brought the change runs into the same exception, and reports it.
      return false;
    }
  }

  /** Returns the number of positions that are bound while the iterator rests. */
  int bound() {
    return depth;
  }

  /**
   * Moves to the next match without pausing. Unless it only walks one collection, it may end in an
   * {@link Interruption}.
   */
  boolean advance() {
    boolean linear = last == base && stages[base] instanceof JoinStage;
    Outcome outcome;
    do {
      if (!linear) {
        memory.checkInterrupt();
      }
      outcome = next();
    } while (outcome == Outcome.PAUSED);
    return outcome == Outcome.MATCH;
  }

  /**
   * Moves to the next match. If users' code throws, the next call asks the same question once more,
   * so a passing fault loses nothing; if it throws again, that candidate is passed over.
   */
  Outcome next() {
    while (true) {
      try {
        return search();
      } catch (Interruption e) {
        if (frames[depth].opened) {
          frames[depth].putBack();
        }
        return Outcome.PAUSED;
      } catch (RuntimeException e) {
        if ((base > 0 && !isRehearsal()) || depth < base) {
          throw e;
        }
        retrying = !retrying && !isRehearsal();
        memory.troubled |= isRehearsal();
        Frame frame = frames[depth];
        if (retrying) {
          if (frame.opened) {
            frame.putBack();
          }
          throw e;
        }
        depth -= frame.opened ? 0 : 1;
      }
    }
  }

  /** Tells whether matches that differ only in their last fact can be found from keys and bits. */
  boolean hasPlainSiblings() {
    return history == null
        && stages[last] instanceof JoinStage join
        && join.asksNobody(frames[last]);
  }

  /** Moves to the next such match, or returns false and leaves the rest to {@link #next}. */
  boolean nextSibling() {
    long before = waste;
    boolean found = ((JoinStage) stages[last]).next(this, frames[last]) != null;
    waste = found ? before : waste;
    return found;
  }

  private Outcome search() {
    for (long pause = steps + STEPS_BETWEEN_PAUSES; steps < pause; steps++) {
      if (depth < base) {
        if (!nextSeed()) {
          stop();
          return Outcome.DONE;
        }
        descendTo(base);
      }
      Stage stage = stages[depth];
      Frame frame = frames[depth];
      if (pruning != null) {
        pruning.bindingChanged(depth);
      }
      if (!frame.opened) {
        stage.open(this, frame);
        frame.opened = true;
      }
      Entry entry = stage.next(this, frame);
      if (entry != null) {
        row[depth] = entry;
      }
      boolean bound =
          entry != null && (history == null || history.survives(stage, row, until, now));
      retrying = false;
      detours += bound && depth == part ? -2L * (part + 1) : !bound && depth <= part ? 1 : 0;
      if (bound && depth == last) {
        waste = Math.max(0, waste - 4L * stages.length);
        return Outcome.MATCH;
      }
      if (bound) {
        descendTo(depth + 1);
      } else {
        depth -= entry == null ? 1 : 0;
        if (++waste > patience && depth >= base) {
          prune();
        }
      }
    }
    return Outcome.PAUSED;
  }

  /** Lets go of the candidates, whose array their collection may outgrow. */
  void stop() {
    for (Frame frame : frames) {
      if (frame != null) {
        frame.clear();
      }
    }
    if (seeds != null) {
      seeds.clear();
    }
    if (pruning != null) {
      pruning.reset();
    }
    memory.scratch.clear();
  }

  private void descendTo(int position) {
    depth = position;
    if (frames[position] == null) {
      frames[position] = new Frame();
    }
    frames[position].opened = false;
    frames[position].descending = mode != Mode.ANY_MATCH && graph.isDescending(position);
  }

  private void prune() {
    int pruned = isRehearsal() ? stages.length - 2 : last;
    if (pruned == base) {
      patience = Long.MAX_VALUE;
      return;
    }
    if (pruning == null) {
      pruning = new Pruning(memory, stages, base, pruned);
    }
    patience = Math.max(patience, pruning.cost());
    if (waste > patience) {
      waste = 0;
      int position = pruning.deepen(this, depth, now);
      if (position == Pruning.BATCH) {
        nextPart = stages.length;
        if (seeds != null) {
          seeds.clear();
        }
      }
      depth = position < 0 ? base - 1 : position;
    }
  }

  private boolean nextSeed() {
    if (pruning != null) {
      pruning.seedChanged();
    }
    if (anyFixed) {
      stages[part].charge(detours);
    }
    detours = 0;
    while (true) {
      unfix();
      if (seeds != null && seeds.size() > 0) {
        anyFixed = true;
        if (stages[part].fix(seeds.take(), this)) {
          Shortlist shortlist = stages[part].shortlist;
          if (shortlist != null && history == null) {
            shortlist.prepare(until);
          }
          return true;
        }
      } else if (nextPart >= stages.length - base) {
        return false;
      } else if (since < 0 || (since == 0 && base == 0)) {
        nextPart = stages.length;
        part = base;
        return mode != Mode.PAIRS;
      } else if (openPart(graph.part(nextPart++))) {
        return true;
      }
    }
  }

  private void unfix() {
    if (anyFixed) {
      anyFixed = false;
      Arrays.fill(fixed, null);
    }
  }

  /** Turns to a part. Returns true if it runs once, without seeds. */
  private boolean openPart(int position) {
    if (position > last
        || (mode == Mode.PAIRS ? position < last : stages[position].changed <= since)) {
      return false;
    }
    if (seeds == null) {
      seeds = new Frame();
    }
    stages[position].seeds(since, until, seeds);
    if (seeds.size() == 0 || !hasOldPrefix(position)) {
      seeds.clear();
      return false;
    }
    part = position;
    seeds.descending = graph.isDescending(position);
    if (position == base || !fromSeeds) {
      seeds.clear();
      return true;
    }
    return false;
  }

  private boolean hasOldPrefix(int position) {
    for (int earlier = base; earlier < position; earlier++) {
      if (stages[earlier] instanceof JoinStage join) {
        if (!join.collection.hasBornBy(since)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean isRehearsal() {
    return mode == Mode.PREFIXES || mode == Mode.PAIRS;
  }

  /** Counts candidates that a stage has looked at. */
  void scanned(int candidates) {
    waste += candidates;
    steps += candidates;
    detours += depth <= part ? candidates : 0;
  }

  long steps() {
    return steps;
  }

  /** Returns the last position that is bound. */
  int last() {
    return last;
  }

  boolean hasPruned() {
    return pruning != null;
  }

  void prefetch(int position, Frame frame) {
    if (prefetcher == null) {
      prefetcher = new Prefetcher(stages);
    }
    prefetcher.read(position, frame, last);
  }

  long bornAfter(int position) {
    return position == part ? since : -1;
  }

  long bornUpTo(int position) {
    return position < part ? since : until;
  }

  boolean wantsAnyMatch() {
    return mode == Mode.ANY_MATCH;
  }

  boolean asksTests(int position) {
    return mode != Mode.PAIRS || position < last;
  }

  @Nullable Domain domain(int position) {
    return pruning == null ? null : pruning.domain(position);
  }
}
