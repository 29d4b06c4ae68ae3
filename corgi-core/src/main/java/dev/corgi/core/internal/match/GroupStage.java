package dev.corgi.core.internal.match;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A step with a nested group. A change in the group first takes matches away from the cells that
 * had them, and then looks for new ones in the cells whose keys it meets.
 */
abstract class GroupStage<C extends GroupCell> extends CellStage<C> {

  final Graph group;
  final Stage[] inner;
  final CellFinder finder;

  /** False if the group has no facts of its own, so that nothing in it can change. */
  private final boolean changeable;

  private final int[] memberPositions;
  private final Ledger<GroupCell.Member> members;
  private final MatchIterator iterator;

  private final List<C> touched = new ArrayList<>();

  /** The cells that an interruption has kept from some of their new matches. They do not wait. */
  private final ArrayDeque<C> behind = new ArrayDeque<>(0);

  /** The matches that a cell has already, while it makes up for an interruption. */
  private @Nullable Set<List<Entry>> known;

  GroupStage(Memory memory, Step step, int base, Stage[] path) {
    super(memory, step, base, path);
    group = requireNonNull(step.group());
    inner = memory.acquire(group, path);
    changeable = step.contains(Step.Join.class);
    memberPositions = Stage.memberPositions(inner, position);
    members = new Ledger<>(memberPositions, false);
    iterator = new MatchIterator(memory, group, inner);
    finder = new CellFinder(this, inner);
    for (int i = position; i < inner.length; i++) {
      if (!changeable && inner[i] instanceof CellStage<?> nested) {
        nested.setRetention(Retention.NONE);
      }
      inner[i].enclosing = this;
      inner[i].watched().ifPresent(collection -> collection.addReader(this));
    }
  }

  /** Tells whether new matches of the group matter to a cell. */
  abstract boolean waits(C cell);

  /** Takes note that a match has left a cell. */
  abstract void lose(C cell, GroupCell.Member member, @Nullable Object cause);

  /** Takes the new matches that {@link #nextMatch} finds for a cell. */
  abstract void gain(C cell, MatchIterator matches);

  /** Publishes the results of a cell that lost or gained matches. */
  abstract void settle(C cell);

  /** Tells whether a cell that was just computed agrees with a count of the group's matches. */
  abstract boolean agrees(C cell, long matches);

  final boolean agreesWith(Cell cell, long matches) {
    return agrees(cast((GroupCell) cell), matches);
  }

  /** Starts the search for all matches of a cell, in the group's order or in any. */
  final MatchIterator search(C cell, boolean anyOrder) {
    finder.readKeys(cell);
    iterator.startNested(cell.entries, -1, anyOrder, true);
    return iterator;
  }

  /** Moves an iterator to the next match that its cell does not have yet. */
  final boolean nextMatch(MatchIterator matches) {
    while (matches.advance()) {
      if (known == null || !known.contains(identity(matches.row))) {
        return true;
      }
    }
    return false;
  }

  private List<Entry> identity(Entry[] row) {
    return Arrays.stream(memberPositions).mapToObj(i -> row[i]).toList();
  }

  @Override
  final boolean hasDrifted(C cell) {
    return cell.signature != finder.signature(cell);
  }

  /** Remembers a match, if the group can change. */
  final GroupCell.@Nullable Member remember(C cell, Entry[] row) {
    if (!changeable) {
      return null;
    }
    GroupCell.Member member = new GroupCell.Member(row.clone(), cell);
    cell.link(member);
    members.add(member);
    return member;
  }

  final void updateWaiting(C cell) {
    finder.setWaiting(cell, waits(cell));
  }

  final void updateAllWaiting() {
    cells.rows().stream().filter(cell -> !cell.broken).forEach(this::updateWaiting);
  }

  @Override
  void forget(C cell) {
    finder.setWaiting(cell, false);
    for (GroupCell.Member member = cell.firstMember; member != null; member = member.nextInCell) {
      members.remove(member);
    }
    cell.firstMember = null;
    cell.lastMember = null;
  }

  final void touch(C cell) {
    if (!cell.touched) {
      cell.touched = true;
      touched.add(cell);
    }
  }

  @Override
  final boolean maintain(boolean prefixChanged) {
    for (int i = position; i < inner.length; i++) {
      inner[i].advance();
    }
    boolean groupChanged = inner[inner.length - 1].changed > advanced && cells.size() > 0;
    try {
      if (groupChanged) {
        if (hasMembers()) {
          takeLosses();
        }
        takeGains();
      }
      for (; !behind.isEmpty(); behind.remove()) {
        makeUp(behind.element());
      }
      settleTouched();
    } catch (Interruption e) {
      unfinished = true;
    }
    return groupChanged;
  }

  private void makeUp(C cell) {
    if (!isCurrent(cell) || cell.broken) {
      return;
    }
    known = new HashSet<>();
    for (GroupCell.Member member = cell.firstMember; member != null; member = member.nextInCell) {
      known.add(identity(member.entries));
    }
    try {
      iterator.startNested(cell.entries, -1, false, true);
      guarded(cell, () -> gain(cell, iterator));
    } finally {
      known = null;
    }
    finder.setWaiting(cell, !cell.broken && waits(cell));
  }

  private void settleTouched() {
    int settled = 0;
    try {
      for (; settled < touched.size(); settled++) {
        C cell = touched.get(settled);
        if (isCurrent(cell)) {
          guarded(cell, () -> settle(cell));
        }
        cell.touched = false;
        cell.cause = null;
      }
    } catch (Interruption e) {
      touched.subList(0, settled).clear();
      throw e;
    }
    touched.clear();
  }

  boolean hasMembers() {
    return members.size() > 0;
  }

  final void guarded(C cell, Runnable action) {
    try {
      if (!cell.broken) {
        action.run();
      }
    } catch (RuntimeException e) {
      markBroken(cell);
      memory.defer(e);
    }
  }

  void takeLosses() {
    List<GroupCell.Member> found = new ArrayList<>();
    for (int i = position; i < inner.length; i++) {
      FactCollection collection = inner[i].members();
      if (collection != null) {
        List<Entry> graveyard = collection.graveyard();
        for (int g = collection.firstDeathAfter(advanced); g < graveyard.size(); g++) {
          Entry dead = graveyard.get(g);
          members.forEachWith(dead, found::add);
          for (GroupCell.Member member : found) {
            remove(member, Stage.causeOfDeath(dead));
          }
          found.clear();
        }
      }
    }
    for (int i = position; i < inner.length; i++) {
      if (inner[i] instanceof LookupStage lookup) {
        lookup.forEachDisturbed(advanced, fact -> members.forEachWith(fact, found::add));
        for (GroupCell.Member member : found) {
          if (member.entered && !lookup.holds(member.entries, advanced, memory.clock.now(), true)) {
            remove(member, null);
          }
        }
        found.clear();
      }
    }
  }

  private void remove(GroupCell.Member member, @Nullable Object cause) {
    if (!member.entered) {
      return;
    }
    C cell = cast(member.cell);
    if (!isCurrent(cell)) {
      forget(cell);
      return;
    }
    members.remove(member);
    cell.unlink(member);
    touch(cell);
    guarded(cell, () -> lose(cell, member, cause));
  }

  private void takeGains() {
    List<C> dirty = new ArrayList<>();
    Consumer<GroupCell> mark =
        cell -> {
          if (!cell.dirty && isCurrent(cell)) {
            cell.dirty = true;
            dirty.add(cast(cell));
          }
        };
    long seedCount = finder.forEachGaining(advanced, mark);
    // Starting from every seed for every cell would be quadratic in a large batch.
    boolean fromSeeds = dirty.size() * seedCount <= 4 * (dirty.size() + seedCount);
    for (int i = 0; i < dirty.size(); i++) {
      C cell = dirty.get(i);
      cell.dirty = false;
      iterator.startNested(cell.entries, advanced, false, fromSeeds);
      try {
        guarded(cell, () -> gain(cell, iterator));
      } catch (Interruption e) {
        dirty.subList(i, dirty.size()).forEach(this::postpone);
        throw e;
      }
    }
  }

  private void postpone(C cell) {
    cell.dirty = false;
    finder.setWaiting(cell, false);
    behind.add(cell);
  }

  @SuppressWarnings("unchecked") // Members and waiting cells belong to this stage's own cells.
  private C cast(GroupCell cell) {
    return (C) cell;
  }

  @Override
  public final boolean needs(FactCollection collection, Entry dead) {
    return super.needs(collection, dead)
        || (hasMembers() && dead.born() <= advanced && dead.died() > advanced)
        || (cells.size() > 0
            && LookupStage.isNeeded(inner, position, collection, dead, advanced, advanced));
  }

  @Override
  final void sweep(boolean force) {
    super.sweep(force);
    for (int i = position; i < inner.length; i++) {
      inner[i].sweep(force);
    }
  }

  @Override
  final void close() {
    super.close();
    for (int i = position; i < inner.length; i++) {
      inner[i].watched().ifPresent(collection -> collection.removeReader(this));
    }
    memory.release(group, inner);
  }
}
