package dev.corgi.core.internal.network;

import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Environment;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.store.Holder;
import dev.corgi.core.internal.store.Inbox;
import dev.corgi.core.internal.store.Link;
import dev.corgi.core.internal.store.Outlet;
import dev.corgi.core.internal.store.Partial;
import org.jspecify.annotations.Nullable;

/** Stores the rows of one step. */
public abstract class Node implements Producer, Holder {
  /** What a row may come to take: with what a fold keeps of it, and with room to double. */
  public static final int BYTES_PER_ROW = 512;

  final Step step;
  final Environment environment;
  final Inbox prefixes;
  final Outlet outlet;
  private final Producer before;
  private boolean unfinished;
  boolean costly;
  boolean borrows;
  boolean makesAll;
  boolean last;
  private final int lookahead;
  private long rows;

  /** The fewest rows that it has had during the evaluation at hand. */
  private long fewest;

  /** How many new prefixes the evaluation at hand began with. */
  int newPrefixes;

  /** It may have this many rows before its limits are worked out again. */
  private long allowance;

  private @Nullable Quota quota;

  Node(Step step, Producer before, Environment environment) {
    this.step = step;
    this.before = before;
    this.environment = environment;
    prefixes = new Inbox(step.arrival(), this);
    outlet = new Outlet(environment);
    lookahead = environment.policy().lookahead();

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

  @Override
  public long factsSoFar() {
    return before.factsSoFar();
  }

  /** One computed value may be in every row. */
  @Override
  public int fewestFacts() {
    return step.kind().computes() ? 1 : before.fewestFacts();
  }

  @Override
  public final int roots() {
    return before.roots();
  }

  /** Takes all changes that wait, and passes on what follows from them. */
  public final void evaluate() {
    if (unfinished || !prefixes.isEmpty() || hasOtherChanges()) {
      begin();
      run();
      unfinished = false;
      if (quota != null) {
        quota.settle(fewest);
      }
    }
  }

  final void begin() {
    if (!unfinished) {
      outlet.begin();
      fewest = rows;
      newPrefixes = prefixes.inserts.size();
      allowance = 0;
    }
    unfinished = true;
  }

  /**
   * Notes that a graph through this node would be costly to follow on demand.
   *
   * @param mayBorrow whether one evaluation may add rows that it takes the budget to hold
   * @param all whether every row that an evaluation adds here would be made all the same
   */
  public final void setCostly(boolean mayBorrow, boolean all) {
    costly = true;
    borrows |= mayBorrow;
    makesAll |= all;
  }

  /** Notes that it is the last join of a graph. */
  public final void setLast() {
    last = true;
  }

  /** Tells whether the budget has a say in how many rows one evaluation may add. */
  public final boolean borrows() {
    return borrows;
  }

  /** Lets it hold some rows, whatever the policy says. */
  public final void allow(long most) {
    quota().granted = most;
    allowance = 0;
  }

  public final long rows() {
    return rows;
  }

  /** Asks the step again in which order it takes its input. */
  public void rearrange() {
    prefixes.setArrival(step.arrival());
  }

  /** Reports the computed rows that waiting changes would renew, since it will not run again. */
  public void markOutdated() {}

  /** Stops taking changes. */
  public void close() {
    before.outlet().close(prefixes);
    if (quota != null) {
      quota.repay();
    }
  }

  public final Ceiling ceiling() {
    return quota().ceiling(sureRows());
  }

  /** Returns how many rows one evaluation may always add, if it has none. */
  public final long sureRows() {
    return quota().sureRows();
  }

  /** Returns how many of its new prefixes the evaluation at hand has come to. */
  final int takenPrefixes() {
    return newPrefixes - prefixes.inserts.size();
  }

  private Quota quota() {
    quota = quota != null ? quota : new Quota(this);
    return quota;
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

  /** Counts one more stored row, if it may have that. */
  final void grow() {
    if (++rows > lookahead && rows > allowance) {
      allowance = quota().allowance(fewest);
    }
  }

  /** Counts a row of an earlier evaluation, which kept to the limits of its own time. */
  final void growLate() {
    rows++;
  }

  /** Tells whether it has grown to more rows than it may hold between evaluations. */
  public final boolean isFull() {
    return quota != null && quota.isFull();
  }

  final void shrink() {
    if (--rows < fewest) {
      fewest = rows;
      allowance = 0;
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
}
