package dev.corgi.core.internal.match;

import java.util.Objects;
import java.util.ArrayList;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.KeyValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import java.util.function.Predicate;
import dev.corgi.core.internal.store.Slice;
import dev.corgi.core.internal.store.SortedMapping;
import dev.corgi.core.internal.graph.Source;
import dev.corgi.core.internal.graph.Step;
import static java.util.Objects.requireNonNull;
/**
 * Negation of one pattern under one order relation, as in "no fact is smaller". Only the extreme
 * fact of the pattern decides, so a change concerns just the earlier facts whose keys lie between
 * the old extreme and the new. Those that are blocked have no cell.
 */
final class ThresholdStage extends CellStage<Cell> {
  /** Up to this many facts are scanned, and not sorted. */
  private static final int SCAN = 16;

  final Relations relations;
  private final Source source;
  private final Runnable drain;
  private final FactCollection blockers;
  private final FactCollection facts;
  private final Column blockerKeys;
  private final Column factKeys;
  private final int read;
  private final boolean leastBlocks;
  private final Entry[] row;
  private final Frame all = new Frame();
  private final List<Entry> crossed = new ArrayList<>();
  private final Predicate<Entry> crossing = this::noteCrossing;
  private final Predicate<Entry> approaching = this::offer;
  private @Nullable SortedMapping sortedBlockers;
  private @Nullable SortedMapping sortedFacts;
  private @Nullable Entry extreme;
  private long threshold;
  private @Nullable Object thresholdObject = KeyValue.NULL;

  /** The blockers with an odd key, which are asked one by one. */
  private List<Entry> odd = List.of();

  private int keyMoves;

  ThresholdStage(Memory memory, Step step, Stage[] path) {
    super(memory, step, 0, path);
    source = ((Step.Join) requireNonNull(step.group()).last().kind()).source();
    Memory.Feed feed = memory.open(source);
    blockers = feed.collection;
    drain = feed.drain;
    relations = new Relations(this, blockers);
    Link.Term term = relations.link.terms[0];
    blockerKeys = term.target();
    factKeys = requireNonNull(term.source());
    facts = factKeys.collection();
    read = term.position();
    leastBlocks = term.operator().accepts(-1);
    threshold = unbounded();
    row = new Entry[position];
    blank = new Cell(row);
  }

  @Override
  Cell create(Entry[] outer) {
    return new Cell(outer);
  }

  @Override
  void compute(Cell cell, boolean news) {
    if (isBlocked(cell.entries)) {
      removeResults(cell);
    } else if (cell.outputCount == 0 || cell.outputs[cell.outputCount - 1].latest() == null) {
      addResult(cell, step, news ? causeOfRelease() : null, news);
    }
  }

  @Override
  boolean maintain(boolean prefixChanged) {
    drain.run();
    boolean ownChanged = blockers.changed() > advanced;
    if (!ownChanged && !prefixChanged) {
      return false;
    }
    relations.sync(prefixChanged);
    boolean moved = hasUnseenMoves();
    keyMoves = facts.keyMoves() + blockers.keyMoves();
    if (ownChanged || moved) {
      moveThreshold(moved, ownChanged);
    }
    if (facts.changed() > advanced) {
      Slice fresh = new Slice();
      facts.view(fresh);
      fresh.keepBornIn(advanced, Entry.NEVER);
      for (int i = fresh.from; i < fresh.to; i++) {
        if (fresh.items[i].died() == Entry.NEVER) {
          decide(fresh.items[i], false);
        }
      }
    }
    return ownChanged;
  }

  /** Tells whether keys were read again, after a change that nobody announced. */
  boolean hasUnseenMoves() {
    return keyMoves != facts.keyMoves() + blockers.keyMoves();
  }

  private void moveThreshold(boolean moved, boolean news) {
    
    long from = threshold;
    Object fromObject = thresholdObject;
    boolean irregular =
        moved || !odd.isEmpty() || blockerKeys.hasOddValues() || factKeys.hasOddValues();
    findExtreme(irregular);
    threshold = extreme == null ? unbounded() : blockerKeys.bits(extreme.slot());
    thresholdObject = extreme == null ? KeyValue.NULL : blockerKeys.object(extreme.slot());
    if (advanced == 0
        || (!irregular && from == threshold && Objects.equals(fromObject, thresholdObject))) {
      return;
    }
    if (irregular || facts.size() <= SCAN) {
      facts.view(all);
      for (int i = all.from; i < all.to; i++) {
        noteCrossing(all.items[i]);
      }
      all.clear();
    } else {
      sortedFacts = sortedFacts != null ? sortedFacts : facts.sortedMapping(factKeys);
      sortedFacts.sync();
      sortedFacts.anyIn(Math.min(from, threshold), Math.max(from, threshold), false, crossing);
      if (crossed.size() > 1) {
        crossed.sort(Entry.ARRIVAL);
      }
    }
    for (int i = 0; i < crossed.size(); i++) {
      decide(crossed.get(i), news);
    }
    crossed.clear();
  }

  private boolean noteCrossing(Entry fact) {
    if (fact.died() == Entry.NEVER && fact.born() <= advanced) {
      crossed.add(fact);
    }
    return false;
  }

  private void findExtreme(boolean irregular) {
    boolean lost = irregular || (extreme != null && extreme.died() != Entry.NEVER);
    if (lost) {
      extreme = null;
    }
    if (irregular) {
      odd =
          blockers.visibleAt(memory.clock.now()).stream()
              .filter(blocker -> blockerKeys.object(blocker.slot()) == KeyValue.ODD)
              .toList();
    } else if (lost && blockers.size() > SCAN) {
      sortedBlockers = sortedBlockers != null ? sortedBlockers : blockers.sortedMapping(blockerKeys);
      sortedBlockers.sync();
      sortedBlockers.anyIn(Long.MIN_VALUE, Long.MAX_VALUE, !leastBlocks, approaching);
      return;
    }
    blockers.view(all);
    all.keepBornIn(lost ? -1 : advanced, Entry.NEVER);
    for (int i = all.from; i < all.to; i++) {
      offer(all.items[i]);
    }
    all.clear();
  }

  /** Considers a blocker as the extreme, and tells whether none after it in sorted order can be. */
  private boolean offer(Entry blocker) {
    if (blocker.died() != Entry.NEVER) {
      return false;
    }
    long bits = blockerKeys.bits(blocker.slot());
    Object object = blockerKeys.object(blocker.slot());
    if (object == KeyValue.NULL || object == KeyValue.ODD) {
      return false;
    }
    long best = extreme == null ? bits : blockerKeys.bits(extreme.slot());
    if (extreme == null
        || KeyValue.compare(bits, object, best, blockerKeys.object(extreme.slot())) < 0
            == leastBlocks) {
      extreme = blocker;
    }
    return object == null || bits != best;
  }

  private long unbounded() {
    return leastBlocks ? Long.MAX_VALUE : Long.MIN_VALUE;
  }

  private void decide(Entry fact, boolean news) {
    row[read] = fact;
    Cell cell = cells.size() == 0 ? null : cells.find(row);
    if (odd.isEmpty() && factKeys.object(fact.slot()) != KeyValue.ODD && isBlocked(row)) {
      if (cell != null) {
        discard(cell);
      }
    } else if (recompute(cell, row, news) != null) {
      memory.troubled = true;
    }
  }

  private boolean isBlocked(Entry[] outer) {
    relations.link.load(outer, all.own, memory.scratchKey);
    if (!all.own.odd && extreme != null && relations.relate(outer, all.own, extreme)) {
      return true;
    }
    List<Entry> others = all.own.odd ? blockers.visibleAt(memory.clock.now()) : odd;
    for (int i = 0; i < others.size(); i++) {
      if (relations.relate(outer, all.own, others.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** Returns what took the last blocker of the loaded probe away. */
  private @Nullable Object causeOfRelease() {
    List<Entry> graveyard = blockers.graveyard();
    int last = graveyard.size() - 1;
    for (int i = last; i >= 0 && i > last - SCAN; i--) {
      if (relations.link.test(all.own, graveyard.get(i).slot()) != Link.NO) {
        return causeOfDeath(graveyard.get(i));
      }
    }
    return last < 0 ? null : causeOfDeath(graveyard.get(last));
  }

  @Override
  void sweep(boolean force) {
    super.sweep(force);
    blockers.sweep(force);
  }

  @Override
  void close() {
    super.close();
    memory.close(source);
  }
}
