package dev.corgi.core.internal.network;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;

/** Passes on the prefixes for which a nested group has a match, or none. Their memo is a count. */
final class GroupNode extends NestingNode {
  private final boolean negated;

  private static final class Count {
    int members;
  }

  GroupNode(
      Step step, Step.GroupExists kind, Producer before, Environment environment, Node groupEnd) {
    super(step, before, environment, groupEnd);
    negated = kind.negated();
  }

  @Override
  void run() {
    deletePrefixes();
    for (StagedTuple member = members.inserts.poll();
        member != null;
        member = members.inserts.poll()) {
      count(prefixOf(member), 1);
    }
    insertPrefixes();
    while (members.updates.size() > 0) {
      members.updates.poll();
    }
    for (StagedTuple member = members.deletes.poll();
        member != null;
        member = members.deletes.poll()) {
      count(prefixOf(member), -1);
    }
    updatePrefixes();
  }

  private void count(BetaTuple prefix, int change) {
    if (prefix.isDeleted()) {
      return;
    }
    Count count = prefix.memo() instanceof Count known ? known : new Count();
    prefix.setMemo(count);
    count.members += change;
    if (count.members == Math.max(0, change)) {
      if ((count.members == 0) == negated) {
        pass(prefix, prefix.cause());
      } else {
        block(prefix);
      }
    }
  }

  /** A row may be passed on before its prefix is taken, so the phases must not be cut short. */
  @Override
  boolean pauses() {
    return false;
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    held.append(prefix);
    if (negated && prefix.memo() == null) {
      pass(prefix, prefix.cause());
    }
  }

  @Override
  void updatePrefix(BetaTuple prefix) {
    BetaTuple child = prefix.firstChild();
    if (child != null && !child.awaitsFirstTaker()) {
      propagator.updateInPlace(child, prefix.cause());
    }
  }

  @Override
  void deletePrefix(BetaTuple prefix) {
    held.remove(prefix);
    block(prefix);
  }
}
