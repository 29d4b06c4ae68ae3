package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.HashMapping;
import dev.corgi.core.internal.store.Slice;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cells that a change inside a group may concern, so that the others need not search.
 *
 * <p>Cells wait under their key for the group's first pattern. A fact of another pattern follows
 * equalities to that one, or its own relations straight to the outer facts.
 */
final class CellFinder {
  /** Up to this many new facts are each tested against the cells that no equality picks. */
  private static final int SCREENED_SEEDS = 4;

  private final GroupStage<?> stage;
  private final Stage[] inner;
  private final int first;
  private final @Nullable Link keyLink;
  private final Probe probe = new Probe();
  private @Nullable WaitingCells waiting;
  private @Nullable Map<Integer, Optional<OuterLink>> outerLinks;

  /** How many more candidates may be looked at before taking all cells is cheaper. */
  private long allowance;

  CellFinder(GroupStage<?> stage, Stage[] inner) {
    this.stage = stage;
    this.inner = inner;
    first = stage.position;
    Link link = inner[first] instanceof JoinStage join ? join.relations.link : null;
    // An aggregate's results come in the order of its cells, so those are not sorted by key.
    keyLink =
        link != null && (link.hasEquality() || (link.hasRange() && !stage.step.binds()))
            ? link
            : null;
  }

  /** Returns a hash of the keys with which a cell looks for the first pattern. */
  int signature(GroupCell cell) {
    int hash = 0;
    if (inner[first] instanceof JoinStage join) {
      join.relations.link.load(cell.entries, probe, stage.memory.scratchKey);
      for (int i = 0; i < join.relations.link.terms.length; i++) {
        hash = HashMapping.combine(hash, probe.bits[i]);
      }
    }
    return hash;
  }

  /** Reads a cell's keys anew. It may then wait again. */
  void readKeys(GroupCell cell) {
    cell.signature = signature(cell);
    if (keyLink != null) {
      setWaiting(cell, false);
      cell.key = keyLink.key(probe);
      cell.hasKey = !probe.odd;
    }
  }

  void setWaiting(GroupCell cell, boolean waits) {
    if (waiting != null && waits && !cell.waiting) {
      waiting.add(cell);
    } else if (waiting != null && !waits && cell.waiting) {
      waiting.remove(cell);
    }
  }

  /**
   * Offers, perhaps twice, each waiting cell that may have a match that is new after a time.
   *
   * @return the number of changes that such a match can begin with
   */
  long forEachGaining(long since, Consumer<GroupCell> action) {
    WaitingCells all = waiting();
    Slice seeds = new Slice();
    long count = 0;
    boolean traced = true;
    allowance = (2L + SCREENED_SEEDS) * stage.cells.size();
    for (int at = first; at < inner.length; at++) {
      inner[at].seeds(since, stage.memory.clock.now(), seeds);
      count += seeds.size();
      allowance += Link.SCAN * (long) seeds.size();
      boolean screens =
          at == first
              && stage.cells.size() > 1
              && seeds.size() <= SCREENED_SEEDS
              && (keyLink == null || !keyLink.hasEquality());
      for (int s = seeds.from; s < seeds.to && traced; s++) {
        Entry seed = seeds.items[s];
        if (screens && inner[first] instanceof JoinStage join) {
          screen(join, seed, action);
        } else {
          traced = seed.isPurged() || (trace(seed, at, action) && allowance >= 0);
          if (!traced && at > first && byShortlist(inner[at], action)) {
            traced = true;
            break;
          }
        }
      }
    }
    if (!traced) {
      all.forEach(action);
    } else if (count > 0 && keyLink != null) {
      all.forEachWithoutKey(action);
    }
    return count;
  }

  /** Offers the waiting cells that may have taken an entry of the first pattern. */
  void forEachHolding(Entry entry, Consumer<GroupCell> action) {
    if (keyLink != null
        && requireNonNull(inner[first].members()).keyMoves() == 0
        && byKey(keyLink, entry, action)) {
      waiting().forEachWithoutKey(action);
    } else {
      waiting().forEach(action);
    }
  }

  /** Offers the cells that get as far as a step, whatever its facts, if they are listed. */
  private boolean byShortlist(Stage step, Consumer<GroupCell> action) {
    if (step.shortlist != null) {
      step.shortlist.prepare(stage.memory.clock.now());
      if (step.shortlist.forEachCell(action)) {
        return true;
      }
    }
    step.charge(stage.cells.size());
    return false;
  }

  /** Offers the cells for which a fact passes the first pattern. That is cheaper than a search. */
  private void screen(JoinStage pattern, Entry fact, Consumer<GroupCell> action) {
    Entry[] row = new Entry[first + 1];
    row[first] = fact;
    Consumer<GroupCell> offer =
        cell -> {
          if (!cell.dirty && stage.isCurrent(cell) && passes(pattern, cell, row)) {
            action.accept(cell);
          }
        };
    if (fact.died() == Entry.NEVER && !trace(fact, first, offer)) {
      waiting().forEach(offer);
    }
  }

  private boolean passes(JoinStage pattern, GroupCell cell, Entry[] row) {
    for (int read : stage.strategy.reads()) {
      row[read] = cell.entries[read];
    }
    long now = stage.memory.clock.now();
    try {
      return pattern.holds(row, now, now, true);
    } catch (RuntimeException e) {
      stage.memory.defer(e);
      return true;
    }
  }

  /** Offers the cells that an entry leads to, or returns false if it may concern any. */
  private boolean trace(Entry entry, int at, Consumer<GroupCell> action) {
    // A few cells are asked with their facts as they are now, like a join that has no index.
    boolean many = stage.cells.size() > Relations.REREAD_LIMIT;
    if (at == first && keyLink != null) {
      return (many || keyLink.hasEquality()) && byKey(keyLink, entry, action);
    }
    OuterLink outer = many ? outerLink(at) : null;
    if ((outer == null || !outer.hasEquality()) && traceInside(entry, at, action)) {
      return true;
    }
    if (outer != null) {
      allowance -= outer.forEachPartner(entry, fact -> byFact(fact, action));
      return true;
    }
    // A result of an inner group knows the outer facts that it was derived from.
    int[] reads = inner[at].strategy.reads();
    if (entry instanceof Cell.Output output && reads.length > 0 && reads[0] < first) {
      byFact(output.from[reads[0]], action);
      return true;
    }
    return false;
  }

  private boolean traceInside(Entry entry, int at, Consumer<GroupCell> action) {
    for (int earlier = first; earlier < at; earlier++) {
      Entry source = entry instanceof Cell.Output output ? output.from[earlier] : null;
      if (source != null) {
        return source.isPurged() || trace(source, earlier, action);
      }
      Link link = inner[at].linkTo(earlier);
      if (link != null && link.hasEquality()) {
        for (Entry related : link.partners(entry, at, stage.memory)) {
          if (--allowance < 0 || !trace(related, earlier, action)) {
            return false;
          }
        }
        return true;
      }
    }
    return false;
  }

  private boolean byKey(Link link, Entry entry, Consumer<GroupCell> action) {
    link.loadOwn(entry, probe);
    boolean usable = !probe.odd;
    if (usable) {
      allowance -= waiting().forEachWithKey(link.key(probe), link.keyOperator(), action);
    }
    return usable;
  }

  private void byFact(Entry fact, Consumer<GroupCell> action) {
    stage.cells.forEachWith(
        fact,
        cell -> {
          allowance--;
          if (cell.waiting) {
            action.accept(cell);
          }
        });
  }

  private @Nullable OuterLink outerLink(int at) {
    if (outerLinks == null) {
      outerLinks = new HashMap<>();
    }
    return outerLinks.computeIfAbsent(at, position -> OuterLink.of(inner[position])).orElse(null);
  }

  private WaitingCells waiting() {
    if (waiting == null) {
      waiting = new WaitingCells(keyLink != null && !keyLink.hasEquality());
      stage.updateAllWaiting();
    }
    return waiting;
  }
}
