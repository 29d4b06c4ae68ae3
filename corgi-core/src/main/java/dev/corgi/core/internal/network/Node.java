package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Outlet;
import dev.corgi.core.internal.store.Partial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A beta node: stores the rows of one step, and passes their changes on to the next. */
public abstract class Node implements Producer, Holder {
  final Step step;
  final Environment environment;
  final Inbox prefixes;
  final Outlet outlet;
  private final Producer before;

  /** Whether an evaluation has begun and not ended, because of a pause or an exception. */
  private boolean unfinished;

  private boolean opensGroup;
  private boolean keepsOrder;
  private @Nullable Substitute substitute;

  Node(Step step, Producer before, Environment environment) {
    this.step = step;
    this.before = before;
    this.environment = environment;
    prefixes = new Inbox(step.arrival(), this);
    outlet = new Outlet(environment);
    before.outlet().add(prefixes);
  }

  public final Step step() {
    return step;
  }

  /** Returns the changes of the rows before it that it has yet to take. */
  public final Inbox prefixes() {
    return prefixes;
  }

  @Override
  public final Outlet outlet() {
    return outlet;
  }

  /** Returns the inbox in which it takes the rows of a node, directly or as those of a group. */
  public Inbox inboxFrom(Node producer) {
    return prefixes;
  }

  /** Returns the inboxes that must have twins of each of its prefixes, its own first. */
  public List<Inbox> prefixTakers() {
    return List.of(prefixes);
  }

  /** Tells whether it is the first node of a nested group. */
  public final boolean opensGroup() {
    return opensGroup;
  }

  /** Returns the first node of the group that ends with this one, and marks it as such. */
  final Node openGroupAt(int position) {
    if (step.position() > position) {
      return ((Node) before).openGroupAt(position);
    }
    opensGroup = true;
    return this;
  }

  /** Tells whether any rule through it needs its rows in Phreak's order. */
  public final boolean keepsOrder() {
    return keepsOrder;
  }

  public final void demandOrder() {
    keepsOrder = true;
  }

  /** Returns what does its work at present, or null if it stores its rows. */
  public final @Nullable Substitute substitute() {
    return substitute;
  }

  public final void setSubstitute(@Nullable Substitute other) {
    substitute = other;
  }

  @Override
  public long factsSoFar() {
    return before.factsSoFar();
  }

  @Override
  public final int roots() {
    return before.roots();
  }

  /** Returns how many rows it stores. */
  public final int rows() {
    return outlet.takers() == 0 ? 0 : outlet.firstTaker().live();
  }

  /** Takes all changes that wait, and passes on what follows from them. */
  public final void evaluate() {
    if (unfinished || !prefixes.isEmpty() || hasOtherChanges()) {
      begin();
      run();
      unfinished = false;
    }
  }

  final void begin() {
    if (!unfinished) {
      outlet.begin();
    }
    unfinished = true;
  }

  /** Asks the step again in which order it takes its input. */
  public void rearrange() {
    prefixes.setArrival(step.arrival());
  }

  /** Stops taking changes. */
  public void close() {
    before.outlet().close(prefixes);
  }

  /** Tells whether changes wait that are not those of prefixes. */
  boolean hasOtherChanges() {
    return false;
  }

  /** Takes the changes of prefixes. A node with more to take has phases of its own. */
  void run() {
    deletePrefixes();
    updatePrefixes();
    insertPrefixes();
  }

  /** Tells whether an evaluation may be left between two new prefixes. */
  boolean pauses() {
    return true;
  }

  abstract void insertPrefix(Partial prefix);

  /** Also finishes an insert or an update that has thrown. */
  abstract void updatePrefix(Partial prefix);

  abstract void deletePrefix(Partial prefix);

  final void deletePrefixes() {
    for (Link prefix = prefixes.deletes.poll(); prefix != null; prefix = prefixes.deletes.poll()) {
      deletePrefix((Partial) prefix);
    }
  }

  final void updatePrefixes() {
    for (Link prefix = prefixes.updates.poll(); prefix != null; prefix = prefixes.updates.poll()) {
      try {
        updatePrefix((Partial) prefix);
      } catch (RuntimeException e) {
        prefixes.update(prefix);
        throw e;
      }
    }
  }

  final void insertPrefixes() {
    while (prefixes.inserts.size() > 0) {
      if (pauses()) {
        environment.pauseIfAsked();
      }
      Link prefix = requireNonNull(prefixes.inserts.poll());
      try {
        insertPrefix((Partial) prefix);
      } catch (RuntimeException e) {
        prefixes.update(prefix);
        throw e;
      }
    }
  }

  /** Passes on the one row of a prefix that has passed a test. */
  final void pass(Partial prefix, @Nullable Object cause) {
    outlet.insert(Partial.after(prefix, null, cause));
  }

  /** Takes back the one row of a prefix, if there is one. */
  final void block(Partial prefix) {
    Partial child = prefix.firstChild();
    if (child != null) {
      child.detach();
      outlet.delete(child);
    }
  }

  /** Tells whether a change of rules has changed the order in which it is to take its input. */
  public boolean isRearranged() {
    return prefixes.isReversed() != (step.arrival() == Arrival.REVERSED);
  }
}
