package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Operator;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.KeyHeap;
import dev.corgi.core.internal.store.KeyValue;
import dev.corgi.core.internal.store.Slice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Negation of one pattern under one order relation, as in "no fact is smaller". Only the extreme
 * fact of the pattern decides. The earlier facts wait in two heaps, one on each side of it, so a
 * change touches just those that it crosses. Those that are blocked have no cell.
 */
final class ThresholdStage extends CellStage<Cell> {
  /** How many of the latest deaths are searched for the one that released a fact. */
  private static final int DEATHS_SEARCHED = 16;

  final Relations relations;
  private final Memory.Feed feed;
  private final FactCollection blockers;
  private final FactCollection facts;
  private final Column blockerKeys;
  private final Column factKeys;
  private final Operator operator;
  private final int read;
  private final Entry[] row;
  private final Probe probe = new Probe();
  private final KeyHeap extremes;
  private final KeyHeap blocked;
  private final KeyHeap free;
  private @Nullable Entry extreme;

  /** Whether some fact is in neither heap, because a key has no fixed order. */
  private boolean loose;

  /** The blockers with such a key, which are asked one by one. */
  private final List<Entry> odd = new ArrayList<>(0);

  private int keyMoves;

  ThresholdStage(Memory memory, Step step, Stage[] path) {
    super(memory, step, 0, path);
    feed = memory.open(requireNonNull(step.solePattern()).source());
    blockers = feed.collection;

    relations = new Relations(this, blockers);
    Link.Term term = relations.link.terms[0];
    blockerKeys = term.target();
    factKeys = requireNonNull(term.source());
    facts = factKeys.collection();
    read = term.position();
    operator = term.operator();
    boolean leastBlocks = operator.accepts(-1);
    extremes = new KeyHeap(blockerKeys, leastBlocks);
    blocked = new KeyHeap(factKeys, leastBlocks);
    free = new KeyHeap(factKeys, !leastBlocks);
    row = new Entry[position];
    blank = new Cell(row);
  }

  @Override
  Cell create(Entry[] outer) {
    return new Cell(outer);
  }

  @Override
  void compute(Cell cell, boolean news) {
    if (isBlocked(cell.entries[read])) {
      removeResults(cell);
    } else if (cell.outputCount == 0 || cell.outputs[cell.outputCount - 1].latest() == null) {
      addResult(cell, step, news ? causeOfRelease(cell) : null, news);
    }
  }

  @Override
  boolean maintain(boolean prefixChanged) {
    feed.drain.run();
    boolean ownChanged = blockers.changed() > advanced;
    if (!ownChanged && !prefixChanged) {
      return false;
    }
    relations.sync(prefixChanged);
    boolean moved = hasUnseenMoves();
    keyMoves = facts.keyMoves() + blockers.keyMoves();
    takeBlockers(advanced);
    // Heaps say nothing of keys that are odd or have moved, so then everything is decided anew.
    boolean anew = moved || (ownChanged && (loose || !odd.isEmpty()));
    if (anew) {
      List.of(extremes, blocked, free).forEach(KeyHeap::clear);
      odd.clear();
      loose = false;
      takeBlockers(0);
    }
    long after = anew ? 0 : advanced;
    if (ownChanged && !anew) {
      cross();
    }
    if (facts.hasBornAfter(after)) {
      takeFacts(facts.bornAfter(after), ownChanged);
    }
    if (!ownChanged) {
      // Dead entries leave a heap only when it is asked.
      blocked.peek();
      free.peek();
    }
    return ownChanged;
  }

  /** Tells whether keys were read again, after a change that nobody announced. */
  boolean hasUnseenMoves() {
    return keyMoves != facts.keyMoves() + blockers.keyMoves();
  }

  private void takeBlockers(long after) {
    if (blockers.hasBornAfter(after)) {
      addBlockers(blockers.bornAfter(after));
    }
    extreme = extremes.peek();
  }

  private void addBlockers(Slice fresh) {
    for (int i = fresh.from; i < fresh.to; i++) {
      Entry blocker = fresh.items[i];
      Object key =
          blocker.died() == Entry.NEVER ? blockerKeys.object(blocker.slot()) : KeyValue.NULL;
      if (KeyValue.hasFixedOrder(key)) {
        extremes.add(blocker);
      } else if (key != KeyValue.NULL) {
        odd.add(blocker);
      }
    }
  }

  private void takeFacts(Slice fresh, boolean ownChanged) {
    for (int i = fresh.from; i < fresh.to; i++) {
      Entry fact = fresh.items[i];
      if (fact.died() == Entry.NEVER) {
        decide(fact, ownChanged && fact.born() <= advanced);
      }
    }
  }

  /** Decides the facts that the extreme has passed. */
  private void cross() {
    List<Entry> crossed = new ArrayList<>(2);
    for (Entry fact = blocked.peek(); fact != null && !isBlocked(fact); fact = blocked.peek()) {
      crossed.add(fact);
      blocked.pop();
    }
    for (Entry fact = free.peek(); fact != null && isBlocked(fact); fact = free.peek()) {
      crossed.add(fact);
      free.pop();
    }
    if (crossed.size() > 1) {
      crossed.sort(Entry.ARRIVAL);
    }
    for (int i = 0; i < crossed.size(); i++) {
      decide(crossed.get(i), true);
    }
  }

  private void decide(Entry fact, boolean news) {
    Object key = factKeys.object(fact.slot());
    boolean regular = KeyValue.hasFixedOrder(key) && odd.isEmpty();
    boolean isBlocked = regular && isBlocked(fact);
    if (regular) {
      (isBlocked ? blocked : free).add(fact);
    }
    loose |= !regular && key != KeyValue.NULL;
    row[read] = fact;
    Cell cell = cells.size() == 0 ? null : cells.find(row);
    if (!isBlocked) {
      memory.troubled |= recompute(cell, row, news) != null;
    } else if (cell != null) {
      discard(cell);
    }
  }

  private boolean isBlocked(Entry fact) {
    Object key = factKeys.object(fact.slot());
    if (!odd.isEmpty() || !KeyValue.hasFixedOrder(key)) {
      return isBlockedByAny(fact);
    }
    return extreme != null
        && operator.accepts(
            KeyValue.compare(
                blockerKeys.bits(extreme.slot()),
                blockerKeys.object(extreme.slot()),
                factKeys.bits(fact.slot()),
                key));
  }

  private boolean isBlockedByAny(Entry fact) {
    row[read] = fact;
    relations.link.load(row, probe, memory.scratchKey);
    if (!probe.odd && extreme != null && relations.relate(row, probe, extreme)) {
      return true;
    }
    List<Entry> others = probe.odd ? blockers.visibleAt(memory.clock.now()) : odd;
    for (int i = 0; i < others.size(); i++) {
      if (relations.relate(row, probe, others.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** Returns what took the last blocker of a cell away. */
  private @Nullable Object causeOfRelease(Cell cell) {
    List<Entry> graveyard = blockers.graveyard();
    int last = graveyard.size() - 1;
    if (last > 0) {
      relations.link.load(cell.entries, probe, memory.scratchKey);
      for (int i = last; i >= 0 && i > last - DEATHS_SEARCHED; i--) {
        if (relations.link.test(probe, graveyard.get(i).slot()) != Link.NO) {
          return causeOfDeath(graveyard.get(i));
        }
      }
    }
    return last < 0 ? null : causeOfDeath(graveyard.get(last));
  }

  @Override
  void narrow(int earlier, Frame candidates, long until) {
    if (earlier != read
        || facts.changed() > Math.min(until, advanced)
        || cells.size() * Link.RANGE_ADVANTAGE > candidates.size()) {
      return;
    }
    Entry[] passing = new Entry[cells.size()];
    List<Cell> all = cells.rows();
    Arrays.setAll(passing, i -> all.get(i).entries[read]);
    Arrays.sort(passing, Entry.ARRIVAL);
    candidates.set(passing, 0, passing.length);
  }

  @Override
  void sweep(boolean force) {
    super.sweep(force);
    blockers.sweep(force);
  }

  @Override
  void close() {
    super.close();
    feed.close();
  }
}
