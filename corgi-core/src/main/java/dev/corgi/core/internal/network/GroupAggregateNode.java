package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Folds the matches of a nested group for each prefix. */
public final class GroupAggregateNode extends NestingNode {
  private final Cells cells;

  /** The counts of new prefixes, whose members come only if they are needed. */
  private final List<Runnable> counts = new ArrayList<>(0);

  GroupAggregateNode(
      Step step, Step.Aggregate kind, Producer before, Environment environment, Node groupEnd) {
    super(step, before, environment, groupEnd);
    cells = new Cells(kind.binder().apply(environment.host()), outlet);
  }

  @Override
  void run() {
    deletePrefixes();
    for (Link member = members.deletes.poll(); member != null; member = members.deletes.poll()) {
      Partial pair = requireNonNull(member.firstChild());
      pair.detach();
      cells.remove(pair);
    }
    for (Link member = members.updates.poll(); member != null; member = members.updates.poll()) {
      Partial pair = requireNonNull(member.firstChild());
      pair.moveLastInPrefix();
      cells.remove(pair);
      cells.add(pair);
    }
    updatePrefixes();
    insertPrefixes();
    counts.forEach(Runnable::run);
    counts.clear();
    for (Link member = members.inserts.poll(); member != null; member = members.inserts.poll()) {
      cells.add(Partial.of(prefixOf(member), member, null, null));
    }
    cells.publish();
  }

  @Override
  void insertPrefix(Partial prefix) {
    held.append(prefix);
    cells.open(prefix);
  }

  @Override
  void updatePrefix(Partial prefix) {
    cells.touch(prefix);
  }

  @Override
  void deletePrefix(Partial prefix) {
    held.remove(prefix);
    cells.close(prefix);
  }

  /**
   * Takes the number of a new prefix's members in place of those.
   *
   * @param prefix the twin that the group's first node has
   * @param lastCause the cause of the member that would have come last
   */
  public void takeCount(Link prefix, long count, @Nullable Object lastCause, Substitute counter) {
    counts.add(() -> cells.assume(prefixOf(prefix), count, lastCause, counter));
  }

  /** Takes a member that has been counted. */
  public void restore(Link member) {
    cells.restore(Partial.of(prefixOf(member), member, null, null));
  }
}
