package dev.corgi.core.internal.match;

import dev.corgi.core.internal.store.Entry;
import org.jspecify.annotations.Nullable;

/** The cell of a step with a nested group: it remembers some or all of the group's matches. */
class GroupCell extends Cell {
  @Nullable Member firstMember;
  @Nullable Member lastMember;
  int signature;
  boolean touched;
  boolean dirty;
  @Nullable Object cause;

  // Its place among the cells that new facts of the group may concern.
  long key;
  boolean hasKey;
  boolean waiting;
  @Nullable GroupCell previousWaiting;
  @Nullable GroupCell nextWaiting;

  /** One match of the group. */
  static final class Member extends Row {
    final GroupCell cell;
    @Nullable Object receipt;
    @Nullable Object cause;
    @Nullable Member previousInCell;
    @Nullable Member nextInCell;

    Member(Entry[] entries, GroupCell cell) {
      super(entries);
      this.cell = cell;
    }
  }

  GroupCell(Entry[] entries) {
    super(entries);
  }

  final void link(Member member) {
    member.previousInCell = lastMember;
    if (lastMember == null) {
      firstMember = member;
    } else {
      lastMember.nextInCell = member;
    }
    lastMember = member;
  }

  final void unlink(Member member) {
    if (member.previousInCell == null) {
      firstMember = member.nextInCell;
    } else {
      member.previousInCell.nextInCell = member.nextInCell;
    }
    if (member.nextInCell == null) {
      lastMember = member.previousInCell;
    } else {
      member.nextInCell.previousInCell = member.previousInCell;
    }
    member.previousInCell = null;
    member.nextInCell = null;
  }
}
