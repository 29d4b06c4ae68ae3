package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Arrival;
import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Pattern;
import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Searchability;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.BetaTuple;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.Propagator;
import dev.corgi.core.internal.store.StagedChanges;
import dev.corgi.core.internal.store.StagedTuple;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A beta node: stores the rows of one step, and passes their changes on to the next. */
public abstract class Node implements Producer, Holder {
  final Step step;
  final Environment environment;
  final StagedChanges prefixes;
  final Propagator propagator;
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
    prefixes = new StagedChanges(step.arrival(), this);
    propagator = new Propagator(environment);
    before.serve(prefixes);
  }

  public final Step step() {
    return step;
  }

  /** Returns what part it can play in a run of joins. */
  public Searchability searchability() {
    return step.searchability();
  }

  /** Returns the changes of the rows before it that it has yet to take. */
  public final StagedChanges prefixes() {
    return prefixes;
  }

  @Override
  public final Propagator propagator() {
    return propagator;
  }

  /**
   * Gives a rule that is added the rows as Phreak's addRule does: it walks the left memory, and
   * stages the children of each prefix, which are then taken last first. The order of a hashed
   * memory is not reproduced.
   */
  @Override
  public void serve(StagedChanges input) {
    List<StagedTuple> rows = propagator.members();
    Pattern pattern = step.pattern();
    if (rows.size() > 1 && (pattern == null || pattern.lookup().width() == 0)) {
      IdentityHashMap<Row, Integer> places = new IdentityHashMap<>();
      forEachHeld(prefix -> places.put(prefix, places.size()));
      rows.sort(Comparator.comparingInt(row -> places.getOrDefault(row.parent(), places.size())));
    }
    if (rows.size() > 1 && !input.isReversed()) {
      Collections.reverse(rows);
    }
    propagator.add(input, rows);
  }

  /** Returns the input in which it takes the rows of a node, directly or as those of a group. */
  public StagedChanges inputFrom(Node producer) {
    return prefixes;
  }

  /** Returns the inputs that must have peers of each of its prefixes, its own first. */
  public List<StagedChanges> prefixTakers() {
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
    return propagator.takers() == 0 ? 0 : propagator.firstTaker().live();
  }

  /** Takes all changes that wait, and passes on what follows from them. */
  public final void evaluate() {
    if (unfinished || !prefixes.isEmpty() || hasOtherChanges()) {
      begin();
      run();
      changePhase();
      unfinished = false;
    }
  }

  final void begin() {
    if (!unfinished) {
      propagator.begin();
    }
    unfinished = true;
  }

  /** Asks the step again in which order it takes its input. */
  public void rearrange() {
    prefixes.setArrival(step.arrival());
  }

  /** Stops taking changes. */
  public void close() {
    before.propagator().close(prefixes);
  }

  /** Forgets its rows, and binds its conditions anew. It must have no substitute. */
  public void reset() {
    unfinished = false;
    propagator.clear();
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

  abstract void insertPrefix(BetaTuple prefix);

  /** Also finishes an insert or an update that has thrown. */
  abstract void updatePrefix(BetaTuple prefix);

  abstract void deletePrefix(BetaTuple prefix);

  final void deletePrefixes() {
    for (StagedTuple prefix = prefixes.deletes.poll();
        prefix != null;
        prefix = prefixes.deletes.poll()) {
      deletePrefix((BetaTuple) prefix);
    }
  }

  /** Takes note that the changes of one sort are about to be taken, or that the last have been. */
  void changePhase() {}

  final void updatePrefixes() {
    changePhase();
    for (StagedTuple prefix = prefixes.updates.poll();
        prefix != null;
        prefix = prefixes.updates.poll()) {
      try {
        updatePrefix((BetaTuple) prefix);
      } catch (RuntimeException e) {
        prefixes.update(prefix);
        throw e;
      }
    }
  }

  final void insertPrefixes() {
    changePhase();
    while (prefixes.inserts.size() > 0) {
      if (pauses()) {
        environment.pauseIfAsked();
      }
      StagedTuple prefix = requireNonNull(prefixes.inserts.poll());
      try {
        insertPrefix((BetaTuple) prefix);
      } catch (RuntimeException e) {
        prefixes.update(prefix);
        throw e;
      }
    }
  }

  /** Passes on the one row of a prefix that has passed a test. */
  final void pass(BetaTuple prefix, @Nullable Object cause) {
    propagator.insert(BetaTuple.after(prefix, null, cause));
  }

  /** Takes back the one row of a prefix, if there is one. */
  final void block(BetaTuple prefix) {
    BetaTuple child = prefix.firstChild();
    if (child != null) {
      child.detach();
      propagator.delete(child);
    }
  }

  /** Tells whether a change of rules has changed the order in which it is to take its input. */
  public boolean isRearranged() {
    return prefixes.isReversed() != (step.arrival() == Arrival.REVERSED);
  }
}
