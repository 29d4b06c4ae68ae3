package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Folds the matches of a nested group for each prefix. */
public final class GroupAggregateNode extends NestingNode {
  private final Step.Aggregate kind;
  private AccumulatorStates states;

  /** The counts of new prefixes, whose members come only if they are needed. */
  private final List<Runnable> counts = new ArrayList<>(0);

  GroupAggregateNode(
      Step step, Step.Aggregate kind, Producer before, Environment environment, Node groupEnd) {
    super(step, before, environment, groupEnd);
    this.kind = kind;
    states = newStates();
  }

  private AccumulatorStates newStates() {
    return new AccumulatorStates(kind.binder().apply(environment.session()), propagator);
  }

  @Override
  public void reset() {
    super.reset();
    states = newStates();
  }

  @Override
  void run() {
    deletePrefixes();
    for (StagedTuple member = members.deletes.poll();
        member != null;
        member = members.deletes.poll()) {
      BetaTuple pair = requireNonNull(member.firstChild());
      pair.detach();
      states.remove(pair);
    }
    for (StagedTuple member = members.updates.poll();
        member != null;
        member = members.updates.poll()) {
      BetaTuple pair = requireNonNull(member.firstChild());
      pair.moveLastInPrefix();
      states.remove(pair);
      states.add(pair);
    }
    updatePrefixes();
    insertPrefixes();
    counts.forEach(Runnable::run);
    counts.clear();
    for (StagedTuple member = members.inserts.poll();
        member != null;
        member = members.inserts.poll()) {
      states.add(BetaTuple.of(prefixOf(member), member, null, null));
    }
    states.publish();
  }

  @Override
  void insertPrefix(BetaTuple prefix) {
    held.append(prefix);
    states.open(prefix);
  }

  @Override
  void updatePrefix(BetaTuple prefix) {
    states.touch(prefix);
  }

  @Override
  void deletePrefix(BetaTuple prefix) {
    held.remove(prefix);
    states.close(prefix);
  }

  /**
   * Takes the number of a new prefix's members in place of those.
   *
   * @param prefix the peer that the group's first node has
   * @param lastCause the cause of the member that would have come last
   */
  public void takeCount(
      StagedTuple prefix, long count, @Nullable Object lastCause, Substitute counter) {
    counts.add(() -> states.assume(prefixOf(prefix), count, lastCause, counter));
  }

  /** Takes a member that has been counted. */
  public void restore(StagedTuple member) {
    states.restore(BetaTuple.of(prefixOf(member), member, null, null));
  }
}
