package dev.corgi.kie.internal.line.compute;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Fold;
import dev.corgi.core.internal.graph.Row;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.drools.base.reteoo.AccumulateContextEntry;
import org.drools.core.reteoo.AccumulateNode;
import org.drools.core.reteoo.LeftTuple;
import org.drools.core.reteoo.TupleImpl;
import org.drools.core.util.index.TupleList;
import org.drools.core.util.index.TupleListWithContext;
import org.jspecify.annotations.Nullable;

/** Runs a groupby for one prefix: a result per key. See PhreakGroupByNode. */
final class GroupByFold implements Fold {
  private final Accumulation owner;
  private final Map<@Nullable Object, Accumulation.Result> published = new LinkedHashMap<>();
  private AccumulateNode.GroupByContext groups = new AccumulateNode.GroupByContext();

  private final Set<@Nullable Object> emptied = new HashSet<>();
  private boolean restarted;

  /** What a group lists. The tuples that the functions read are made again when they are needed. */
  private static final class Member extends LeftTuple {
    private static final long serialVersionUID = 1;

    final transient Row row;

    /** The tuple of a group's match, if inline code has notes under its handle. */
    final transient @Nullable TupleImpl kept;

    Member(Row row, @Nullable TupleImpl kept) {
      this.row = row;
      this.kept = kept;
    }
  }

  GroupByFold(Accumulation owner) {
    this.owner = owner;
  }

  @Override
  public void restart(Row prefix) {
    groups = new AccumulateNode.GroupByContext();
    restarted = true;
  }

  @Override
  public Object add(Row prefix, Row row) {

    Member member = new Member(row, owner.hasInlineCode ? owner.groupTuple(row) : null);
    file(prefix, member);
    return member;
  }

  private @Nullable TupleImpl nestedOf(Member member) {
    return member.kept != null ? member.kept : owner.groupTuple(member.row);
  }

  private void file(Row prefix, Member member) {
    TupleImpl nested = nestedOf(member);
    member.setContextObject(
        owner.accumulate.accumulate(
            owner.sessionContext,
            groups,
            nested != null ? nested : owner.prefix(prefix),
            Accumulation.handle(member.row, nested),
            owner.session));
    groups.addMatchOnLastTupleList(member);
  }

  @Override
  public boolean remove(Row prefix, Row row, @Nullable Object receipt) {
    Member member = (Member) requireNonNull(receipt);
    TupleListWithContext<AccumulateContextEntry> group = groupOf(member);
    if (group.size() == 1) {
      emptied.add(group.getContext().getKey());
    }
    if (!owner.takeBack(groups, prefix, member.row, member.kept, member)) {
      // Only this group starts again, so that the others do not fire.
      group.remove(member);
      groups.removeGroup(group.getContext().getKey());
      groups.moveToPropagateTupleList(group);
      while (!group.isEmpty()) {
        file(prefix, (Member) group.removeFirst());
      }
    }
    return true;
  }

  @Override
  public void publish(Row row, Results results) {
    Set<@Nullable Object> keys = new LinkedHashSet<>();
    for (TupleList group = groups.takeToPropagateList();
        group != null;
        group = (TupleList) group.getNext()) {
      AccumulateContextEntry entry =
          (AccumulateContextEntry) ((TupleListWithContext<?>) group).getContext();
      entry.setToPropagate(false);
      keys.add(entry.getKey());
    }
    if (restarted) {
      keys.addAll(published.keySet());
    }

    for (Object key : keys) {
      // A group that was emptied and filled again is another group, with another match.
      Accumulation.Result old = emptied.contains(key) ? published.remove(key) : null;
      if (old != null) {
        old.publish(owner, false, null, row, results);
      }
      TupleListWithContext<AccumulateContextEntry> group = groups.getGroups().get(key);
      Object value =
          group == null
              ? null
              : owner.accumulate.getResult(
                  owner.sessionContext, group.getContext(), owner.prefix(row), owner.session);
      Accumulation.Result result =
          published.computeIfAbsent(key, absent -> new Accumulation.Result());
      result.publish(
          owner, value != null, value == null ? null : withKey(value, key), row, results);
      if (group == null) {
        published.remove(key);
      }
    }
    restarted = false;
    emptied.clear();
  }

  private Object[] withKey(Object value, @Nullable Object key) {
    Object[] values =
        owner.accumulate.isMultiFunction() ? (Object[]) value : new Object[] {value, null};
    values[values.length - 1] = key;
    return values;
  }

  @SuppressWarnings("unchecked") // GroupByContext puts members in no other lists.
  private static TupleListWithContext<AccumulateContextEntry> groupOf(LeftTuple member) {
    return (TupleListWithContext<AccumulateContextEntry>) member.getMemory();
  }
}
