package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Strategy;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The state of one step in one memory, and its part in iteration. */
abstract class Stage {
  final Memory memory;
  final Step step;
  final Strategy strategy;
  final int position;
  final int base;

  /** The stages before this one, by position. Those below {@code base} enclose it. */
  final Stage[] path;

  /** The step in whose group this one is. */
  @Nullable GroupStage<?> enclosing;

  int users;

  /** The last time at which this stage or one before it changed. */
  long changed;

  /** The time up to which this stage has caught up. */
  long advanced;

  /**
   * Set if the last advance has taken all changes, but has left some of their effects for later.
   */
  boolean unfinished;

  /** Absent until a change at this step has met many dead ends before it. */
  @Nullable Shortlist shortlist;

  private long previousBatch;
  private long lastBatch;
  private @Nullable MatchIterator rehearsal;

  Stage(Memory memory, Step step, int base, Stage[] path) {
    this.memory = memory;
    this.step = step;
    this.strategy = Strategy.of(step, base);
    this.position = step.position();
    this.base = base;
    this.path = path;
  }

  /**
   * Takes this step's changes. The stages before it must have advanced. After an {@link
   * Interruption} nothing may read the stage until it has advanced again.
   */
  final void advance() {
    long now = memory.clock.now();
    if (advanced != now) {
      long before = position > base ? path[position - 1].changed : 0;
      changed = Math.max(before, catchUp(before > advanced));
      if (shortlist != null && before > advanced) {
        shortlist.catchUp();
      }
      if (changed > advanced) {
        previousBatch = lastBatch;
        lastBatch = now;
      }
      advanced = now;
    }
    if (unfinished) {
      throw new Interruption();
    }
  }

  /** Does the work of {@link #advance}, and returns the time of this step's own last change. */
  abstract long catchUp(boolean prefixChanged);

  /** Fills a frame with the candidates for the iterator's current row. */
  abstract void open(MatchIterator iterator, Frame frame);

  /** Takes candidates until one passes. If it throws, the one that failed has been taken. */
  @Nullable Entry next(MatchIterator iterator, Frame frame) {
    return frame.size() > 0 ? frame.take() : null;
  }

  /**
   * Tells whether the step held for a row from one time to another, both included.
   *
   * @param live whether to ask conditions that only the facts as they are now can answer
   */
  abstract boolean holds(Entry[] row, long from, long to, boolean live);

  /** Returns the collection of the entries at this position, if they have a life of their own. */
  @Nullable FactCollection members() {
    return null;
  }

  /** Shows the changes with which a match of a batch can begin at this position. */
  void seeds(long since, long until, Slice out) {
    FactCollection members = members();
    if (members == null) {
      out.clear();
    } else {
      members.view(out);
      out.keepBornIn(since, members.bornUpTo(until));
    }
  }

  /** Binds what a seed determines, or returns false if it begins no match. */
  boolean fix(Entry seed, MatchIterator iterator) {
    iterator.fixed[position] = seed;
    return seed.isVisibleAt(iterator.until);
  }

  /** Returns the keyed relations with an earlier variable, as a link to this step's facts. */
  @Nullable Link linkFrom(int earlier) {
    return null;
  }

  /** Returns the same relations as a link to the earlier variable. */
  @Nullable Link linkTo(int earlier) {
    return null;
  }

  List<TruthTable> tables() {
    return List.of();
  }

  /** Tells whether this step alone lets a row through. It is asked if it reads one fact at most. */
  boolean mayAdmit(Entry[] row, long time) {
    return true;
  }

  /**
   * Replaces an earlier variable's candidates by the few that this step lets through, if it knows
   * them.
   */
  void narrow(int earlier, Frame candidates, long until) {}

  /** Returns when the entry at this position of a row began to hold. */
  long stamp(Entry entry) {
    return entry.born();
  }

  /** Returns when the fact at this position of a row was inserted, or its condition came true. */
  long firstStamp(Entry entry) {
    return entry.origin().born();
  }

  /** Returns what made this step hold for a row, or null if it only follows those before it. */
  @Nullable Object cause(Entry[] row) {
    return row[position].cause();
  }

  /** Returns the keyed relations of this step's pattern, if it is one. */
  @Nullable Link link() {
    return null;
  }

  /** Tells whether iteration compares the keys of a column at this step. */
  final boolean reads(Column column) {
    Link link = link();
    return link != null
        && Arrays.stream(link.terms).anyMatch(t -> t.source() == column || t.target() == column);
  }

  /** Returns the collection whose deaths a reader of this stage must hear of. */
  Optional<FactCollection> watched() {
    return Optional.ofNullable(members());
  }

  /** Lets go of state that can be computed again and that nothing refers to. */
  void evict() {}

  void sweep(boolean force) {
    FactCollection members = members();
    if (members != null) {
      members.sweep(force);
    }
  }

  void close() {}

  /** Maps a time to the batch in which this stage saw it, as far as the stage remembers. */
  final long batchOf(long time) {
    return time > previousBatch ? lastBatch : time;
  }

  /** Returns a time such that exactly the later ones belong to a batch or come after it. */
  final long batchStart(long batch) {
    return batch == lastBatch ? previousBatch : batch - 1;
  }

  final boolean hasSeveralBatches() {
    return previousBatch > 0;
  }

  /**
   * Returns an iterator over the new matches up to a position, which is this one or the one before.
   */
  final MatchIterator rehearse(int last) {
    if (rehearsal == null) {
      rehearsal = newIterator();
    }
    rehearsal.startRehearsal(advanced, memory.clock.now(), last);
    return rehearsal;
  }

  /** Returns an iterator over the steps up to this one. */
  final MatchIterator newIterator() {
    Stage[] stages = Arrays.copyOf(path, position + 1);
    stages[position] = this;
    return new MatchIterator(memory, new Graph(step, base), stages);
  }

  /** Takes note of the dead ends that one change at this step has met on its way here. */
  final void charge(long deadEnds) {
    if (deadEnds > Shortlist.FREE_DEAD_ENDS) {
      shortlist = shortlist == null ? new Shortlist(this) : shortlist;
      shortlist.charge(deadEnds);
    }
  }

  final FactCollection membersAt(int earlier) {
    return requireNonNull((earlier == position ? this : path[earlier]).members());
  }

  /** Returns the positions from {@code base} on whose entries make a row the row that it is. */
  static int[] memberPositions(Stage[] stages, int base) {
    int[] positions = new int[stages.length - base];
    int count = 0;
    for (int i = base; i < stages.length; i++) {
      if (stages[i].members() != null) {
        positions[count++] = i;
      }
    }
    return count == positions.length ? positions : Arrays.copyOf(positions, count);
  }

  static @Nullable Object causeOfDeath(Entry dead) {
    Entry latest = dead.latest();
    return (latest == null ? dead : latest).cause();
  }
}
