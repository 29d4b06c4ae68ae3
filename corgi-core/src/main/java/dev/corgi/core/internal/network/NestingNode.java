package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import dev.corgi.core.internal.store.TupleList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A node that takes the matches of a nested group, each of which extends one of its prefixes. */
abstract class NestingNode extends Node {
  final StagedChanges members;
  final TupleList held = new TupleList();
  private final Node groupEnd;
  private final Node groupStart;

  NestingNode(Step step, Producer before, Environment environment, Node groupEnd) {
    super(step, before, environment);
    this.groupEnd = groupEnd;
    groupStart = groupEnd.openGroupAt(step.position());

    members = new StagedChanges(arrivalOfMembers(), this);
    groupEnd.serve(members);
  }

  private Arrival arrivalOfMembers() {
    return requireNonNull(step.kind().group()).arrival();
  }

  /** Returns this node's peer of the prefix that a member extends. */
  final BetaTuple prefixOf(StagedTuple member) {
    return (BetaTuple)
        requireNonNull(((StagedTuple) member.at(step.position() - 1)).peerIn(prefixes));
  }

  @Override
  public final long factsSoFar() {
    return groupEnd.factsSoFar();
  }

  @Override
  public final void rearrange() {
    super.rearrange();
    members.setArrival(arrivalOfMembers());
  }

  @Override
  public final void close() {
    super.close();
    groupEnd.propagator.release(members);
  }

  @Override
  public void reset() {
    super.reset();
    held.clear();
  }

  @Override
  final boolean hasOtherChanges() {
    return !members.isEmpty();
  }

  @Override
  public final void forEachHeld(Consumer<? super StagedTuple> action) {
    held.forEach(action);
  }

  @Override
  public final StagedChanges inputFrom(Node producer) {
    return producer == groupEnd ? members : prefixes;
  }

  @Override
  public final List<StagedChanges> prefixTakers() {
    List<StagedChanges> takers = new ArrayList<>(List.of(prefixes));
    takers.addAll(groupStart.prefixTakers());
    return takers;
  }

  @Override
  public final boolean isRearranged() {
    return super.isRearranged() || members.isReversed() != (arrivalOfMembers() == Arrival.REVERSED);
  }
}
