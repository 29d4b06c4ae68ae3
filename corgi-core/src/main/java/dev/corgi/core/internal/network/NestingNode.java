package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Chain;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Partial;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A node that takes the matches of a nested group, each of which extends one of its prefixes. */
abstract class NestingNode extends Node {
  final Inbox members;
  final Chain held = new Chain();
  private final Node groupEnd;
  private final Node groupStart;

  NestingNode(Step step, Producer before, Environment environment, Node groupEnd) {
    super(step, before, environment);
    this.groupEnd = groupEnd;
    groupStart = groupEnd.openGroupAt(step.position());

    members = new Inbox(arrivalOfMembers(), this);
    groupEnd.outlet.add(members);
  }

  private Arrival arrivalOfMembers() {
    return requireNonNull(step.kind().group()).arrival();
  }

  /** Returns this node's twin of the prefix that a member extends. */
  final Partial prefixOf(Link member) {
    return (Partial) requireNonNull(((Link) member.at(step.position() - 1)).twinIn(prefixes));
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
    groupEnd.outlet.release(members);
  }

  @Override
  final boolean hasOtherChanges() {
    return !members.isEmpty();
  }

  @Override
  public final void forEachHeld(Consumer<? super Link> action) {
    held.forEach(action);
  }

  @Override
  public final Inbox inboxFrom(Node producer) {
    return producer == groupEnd ? members : prefixes;
  }

  @Override
  public final List<Inbox> prefixTakers() {
    List<Inbox> takers = new ArrayList<>(List.of(prefixes));
    takers.addAll(groupStart.prefixTakers());
    return takers;
  }

  @Override
  public final boolean isRearranged() {
    return super.isRearranged() || members.isReversed() != (arrivalOfMembers() == Arrival.REVERSED);
  }
}
