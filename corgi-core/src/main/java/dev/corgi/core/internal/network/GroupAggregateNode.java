package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;

/** Folds the matches of a nested group for each prefix. */
final class GroupAggregateNode extends NestingNode {
  private final Cells cells;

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
    for (Link member = members.inserts.poll(); member != null; member = members.inserts.poll()) {
      cells.add(Partial.of(prefixOf(member), member, null, null));
    }
    cells.publish();
  }

  @Override
  public void markOutdated() {
    forEachHeld(cells::markOutdated);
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
}
