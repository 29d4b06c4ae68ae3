package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.graph.Strategy;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Reader;
import dev.corgi.core.internal.store.Slice;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A step whose outcome is derived from earlier facts and kept in cells. The results are entries of
 * a collection of their own, so a changed result is a change like any other.
 *
 * <p>A cell is computed when it is first visited, and again at the first visit after one of its
 * facts was updated. Results from a visit are as old as the cell's facts, because every match
 * through them is in some batch already. Only results that change while the facts stay are news.
 */
abstract class CellStage<C extends Cell> extends Stage implements Reader {
  /** Cells that only a visit can change are evicted when there are this many more than needed. */
  private static final int SPARE_CELLS = 4096;

  final FactCollection results;
  final Ledger<C> cells;

  /** How often a cell has been computed from scratch. */
  long computations;

  private final int[] reads;
  private final boolean expands;
  private final Consumer<C> discarder = this::discard;
  private @Nullable Set<C> broken;
  private boolean retries;

  /** The facts born after this time still lack their cells, because of an interruption. */
  private long unvisitedAfter = Entry.NEVER;

  private Retention retention;
  private int evictAt = SPARE_CELLS;

  /** If set, the stage itself makes all cells that have results, and this stands for the others. */
  @Nullable C blank;

  /** How long cells are kept. */
  enum Retention {
    /** Not beyond the visit: the step is nested in a group that is always computed whole. */
    NONE,
    /** While a match or an iterator refers to them. */
    WHILE_HELD,
    /** As long as their facts, because later facts can change them or join with them. */
    ALWAYS
  }

  CellStage(Memory memory, Step step, int base, Stage[] path) {
    super(memory, step, base, path);
    results = new FactCollection(memory.clock);
    reads = strategy.reads();
    cells = new Ledger<>(reads, true);
    expands = step.contains(Step.Expand.class);
    retention =
        base > 0 || !expands || step.contains(Step.Join.class)
            ? Retention.ALWAYS
            : Retention.WHILE_HELD;
    for (int read : reads) {
      membersAt(read).addReader(this);
    }
  }

  abstract C create(Entry[] facts);

  /** Computes a cell from scratch. Results that stay the same keep their entries. */
  abstract void compute(C cell, boolean news);

  /** Tells whether the keys that a cell was computed with have changed, though nobody said so. */
  boolean hasDrifted(C cell) {
    return false;
  }

  /** Lets go of what a cell holds besides its results. */
  void forget(C cell) {}

  /** Brings the cells up to date with their nested group, and tells whether that changed. */
  boolean maintain(boolean prefixChanged) {
    return false;
  }

  final void setRetention(Retention newRetention) {
    retention = newRetention;
  }

  @Override
  final long catchUp(boolean prefixChanged) {
    if (cells.size() > 0) {
      dropCellsOfDeletedFacts();
    }
    unfinished = false;
    boolean groupChanged = maintain(prefixChanged);
    if (broken != null && (groupChanged || retries)) {
      retries = false;
      for (C cell : List.copyOf(broken)) {
        if (isCurrent(cell)) {
          computeWhole(cell, true);
        }
      }
    }
    if (unvisitedAfter != Entry.NEVER
        || (prefixChanged && strategy.grouping() == Strategy.Grouping.COLUMN)) {
      unvisitedAfter = Math.min(unvisitedAfter, advanced);
      unfinished = unfinished || !fillColumn();
    }
    return results.changed();
  }

  /** Gives each new prefix its cell. Returns false if it was interrupted. */
  private boolean fillColumn() {
    try {
      if (position == 1) {
        // Every fact of the first variable is a prefix.
        visitAll(unvisitedAfter);
      } else if (unvisitedAfter < advanced || !visitNewPrefixes()) {
        visitAll(0);
      }
    } catch (Interruption e) {
      return false;
    }
    unvisitedAfter = Entry.NEVER;
    return true;
  }

  /** Returns false on finding more new prefixes than there are facts to have a cell. */
  private boolean visitNewPrefixes() {
    MatchIterator prefixes = rehearse(position - 1);
    for (int allowance = reads.length == 0 ? 0 : membersAt(reads[0]).size();
        allowance >= 0;
        allowance--) {
      if (!prefixes.advance()) {
        return true;
      }
      visitOutOfTurn(prefixes.row);
    }
    return false;
  }

  private void visitAll(long bornAfter) {
    Entry[] row = new Entry[position];
    if (reads.length == 0) {
      if (membersAt(0).hasBornAfter(bornAfter) && membersAt(0).size() > 0) {
        visitOutOfTurn(row);
      }
      return;
    }
    Slice facts = membersAt(reads[0]).bornAfter(bornAfter);
    for (int i = facts.from; i < facts.to; i++) {
      if (facts.items[i].died() == Entry.NEVER) {
        row[reads[0]] = facts.items[i];
        visitOutOfTurn(row);
      }
    }
  }

  private void visitOutOfTurn(Entry[] row) {
    memory.checkInterrupt();
    try {
      visitForNewPrefix(row, 0, memory.clock.now());
    } catch (RuntimeException e) {
      memory.troubled = true;
    }
  }

  private void dropCellsOfDeletedFacts() {
    for (int read : reads) {
      FactCollection facts = membersAt(read);
      List<Entry> graveyard = facts.graveyard();
      for (int i = facts.firstDeathAfter(advanced); i < graveyard.size(); i++) {
        if (graveyard.get(i).latest() == null) {
          cells.forEachWith(graveyard.get(i), discarder);
        }
      }
    }
  }

  /** Drops a cell, and deletes its results. */
  final void discard(C cell) {
    drop(cell);
    removeResults(cell);
  }

  private void drop(C cell) {
    cells.remove(cell);
    forget(cell);
    if (broken != null) {
      broken.remove(cell);
    }
  }

  @Override
  final void evict() {
    if (retention != Retention.WHILE_HELD || cells.size() < evictAt) {
      return;
    }
    Set<Cell> held = new HashSet<>();
    memory.forEachHeldRow(this, row -> held.add(cells.find(row)));
    cells.rows().stream().filter(cell -> !held.contains(cell)).forEach(this::drop);
    evictAt = 2 * cells.size() + SPARE_CELLS;
  }

  /**
   * Returns the up-to-date cell of a row, none of whose facts may be deleted.
   *
   * @param notBefore a cell that was computed before this time is computed again
   */
  final C visit(Entry[] row, long notBefore) {
    C cell = retention == Retention.NONE ? null : cells.find(row);
    boolean inUse = cell != null && isCurrent(cell);
    if (cell != null && inUse && !cell.broken && cell.computed >= notBefore) {
      return cell;
    }
    if (cell == null && blank != null) {
      return blank;
    }
    Entry[] before = cell == null ? null : cell.entries;
    C computed = prepare(cell, row);
    RuntimeException failure =
        inUse ? computeWhole(computed, false) : computeOrUndo(computed, before);
    if (failure != null) {
      throw failure;
    }
    return computed;
  }

  /** Computes a new or outdated cell, which an interruption leaves absent or outdated. */
  private @Nullable RuntimeException computeOrUndo(C cell, Entry @Nullable [] factsBefore) {
    try {
      return tryCompute(cell, false);
    } catch (Interruption e) {
      if (factsBefore == null) {
        drop(cell);
      } else {
        forget(cell);
        cell.entries = factsBefore;
      }
      throw e;
    }
  }

  /** Computes a cell that no later visit would finish, so without interruption. */
  private @Nullable RuntimeException computeWhole(C cell, boolean news) {
    boolean interruptible = memory.interruptible;
    memory.interruptible = false;
    try {
      return tryCompute(cell, news);
    } finally {
      memory.interruptible = interruptible;
    }
  }

  /** Computes a row's cell, which is made if it is null. Returns what users' code threw. */
  final @Nullable RuntimeException recompute(@Nullable C cell, Entry[] row, boolean news) {
    return tryCompute(prepare(cell, row), news);
  }

  private C prepare(@Nullable C known, Entry[] row) {
    Entry[] facts = new Entry[position];
    for (int read : reads) {
      facts[read] = requireNonNull(row[read].latest());
    }
    if (known != null) {
      known.entries = facts;
      return known;
    }
    C cell = create(facts);
    if (retention != Retention.NONE) {
      cells.add(cell);
    }
    return cell;
  }

  /** A prefix that is new at a time sees its facts as they are, like any condition asked then. */
  private C visitForNewPrefix(Entry[] row, long notBefore, long time) {
    C cell = visit(row, notBefore);
    return cell.computed < time && hasDrifted(cell) ? visit(row, time) : cell;
  }

  private @Nullable RuntimeException tryCompute(C cell, boolean news) {
    try {
      computations++;
      cell.computed = memory.clock.now();
      compute(cell, news);
      if (cell.broken && broken != null) {
        broken.remove(cell);
      }
      cell.broken = false;
      return null;
    } catch (RuntimeException e) {
      markBroken(cell);
      return e;
    }
  }

  /** Takes a cell out of use after users' code threw. The next evaluation tries it again. */
  final void markBroken(C cell) {
    retries |= !cell.broken;
    cell.broken = true;
    forget(cell);
    removeResults(cell);
    if (cell.entered) {
      broken = broken == null ? new LinkedHashSet<>() : broken;
      broken.add(cell);
    }
  }

  /** Returns the cell of the result that a row has at this position. */
  @SuppressWarnings("unchecked") // Results come from this stage's own cells.
  final C cellOf(Entry[] row) {
    return (C) ((Cell.Output) row[position]).cell;
  }

  /** Tells whether none of a cell's facts has changed since it was computed. */
  final boolean isCurrent(Cell cell) {
    for (int read : reads) {
      if (cell.entries[read].died() != Entry.NEVER) {
        return false;
      }
    }
    return true;
  }

  /** Returns the time from which a cell's results that are computed now count. */
  final long bornAt(Cell cell, boolean news) {
    long born = news ? memory.clock.now() : 0;
    for (int read : reads) {
      born = Math.max(born, cell.entries[read].born());
    }
    return born;
  }

  final Entry addResult(Cell cell, Object value, @Nullable Object cause, boolean news) {
    Entry result = new Cell.Output(value, cause, bornAt(cell, news), results.nextRank(), cell);
    if (news) {
      results.add(result);
    } else {
      results.addUnlisted(result);
    }
    cell.addOutput(result);
    return result;
  }

  final void updateResult(Cell cell, Entry result, @Nullable Object cause) {
    Entry version = new Cell.Output(memory.clock.now(), results.nextRank(), result, cause, cell);
    results.replace(version);
    cell.addOutput(version);
  }

  /** Deletes a result. Once this stage has advanced, readers look again only at the next tick. */
  final void removeResult(Entry result) {
    if (result.latest() != null) {
      results.delete(result, null, Math.max(memory.clock.now(), advanced + 1));
    }
  }

  final void removeResults(Cell cell) {
    for (int i = 0; i < cell.outputCount; i++) {
      removeResult(cell.outputs[i]);
    }
  }

  @Override
  final void open(MatchIterator iterator, Frame frame) {
    // Values are computed anew for a prefix that holds again, as their source may have changed.
    long notBefore = 0;
    for (int i = base; expands && i < position; i++) {
      notBefore = Math.max(notBefore, path[i].stamp(iterator.row[i]));
    }
    boolean newPrefix =
        iterator.part < position && strategy.grouping() == Strategy.Grouping.ON_DEMAND;
    Cell cell =
        newPrefix
            ? visitForNewPrefix(iterator.row, notBefore, iterator.until)
            : visit(iterator.row, notBefore);
    Entry seed = iterator.fixed[position];
    if (seed != null && iterator.part == position) {
      frame.setOnly(seed);
    } else {
      frame.set(cell.outputs, 0, cell.outputCount);
    }
  }

  @Override
  final @Nullable Entry next(MatchIterator iterator, Frame frame) {
    long after = iterator.bornAfter(position);
    long upTo = iterator.bornUpTo(position);
    Entry fixed = iterator.fixed[position];
    while (frame.size() > 0) {
      Entry result = frame.take();
      if (result.born() > after
          && result.born() <= upTo
          && result.isVisibleAt(iterator.until)
          && (fixed == null || fixed.origin() == result.origin())) {
        return result;
      }
    }
    return null;
  }

  @Override
  final boolean fix(Entry seed, MatchIterator iterator) {
    for (int read : reads) {
      Entry fact = ((Cell.Output) seed).from[read];
      if (read < base
          ? fact.origin() != iterator.row[read].origin()
          : !fact.isVisibleAt(iterator.until)) {
        return false;
      }
      iterator.fixed[read] = read < base ? null : fact;
    }
    return super.fix(seed, iterator);
  }

  @Override
  final boolean holds(Entry[] row, long from, long to, boolean live) {
    if (live) {
      visit(row, 0);
    }
    return row[position].latest() != null;
  }

  @Override
  final boolean mayAdmit(Entry[] row, long time) {
    C cell = cells.find(row);
    if (cell == null || cell.broken || !isCurrent(cell)) {
      return cell != null || blank == null;
    }
    for (int i = 0; i < cell.outputCount; i++) {
      if (cell.outputs[i].isVisibleAt(time)) {
        return true;
      }
    }
    return false;
  }

  @Override
  final FactCollection members() {
    return results;
  }

  @Override
  public boolean needs(FactCollection collection, Entry dead) {
    return cells.size() > 0
        && dead.died() > advanced
        && dead.latest() == null
        && dead.origin().born() <= advanced;
  }

  @Override
  public final boolean replays(long from, long to) {
    return false;
  }

  @Override
  void close() {
    for (int read : reads) {
      membersAt(read).removeReader(this);
    }
  }
}
