package dev.corgi.core.internal.match;

import dev.corgi.core.internal.graph.Graph;
import dev.corgi.core.internal.store.Column;
import dev.corgi.core.internal.store.Entry;
import dev.corgi.core.internal.store.FactCollection;
import dev.corgi.core.internal.store.Reader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The pending matches of one graph in one memory.
 *
 * <p>The host calls {@link #evaluate} when facts have changed, and {@link #next} for each match. A
 * match stays pending, in its place, until the host says it was {@link #taken}; after that an
 * update of one of its facts makes it pending again. Until it is {@link #release released}, the
 * host hears through {@link #pollCancelled} when it stops holding.
 */
public final class Matcher {
  /** How many matches may be taken between two evaluations for the second to just repeat them. */
  private static final int RECENT = 1024;

  /** A backlog heavier than this is worked off, so that a rule that never fires keeps no past. */
  private static final int LIGHT_BACKLOG = 1024;

  private final Memory memory;
  private final Graph graph;
  private final Stage[] stages;
  private final Ledger<Activation> ledger;
  private final Backlog backlog;
  private final Inner inner = new Inner();
  private final ArrayDeque<Activation> ready = new ArrayDeque<>(2);
  private @Nullable ArrayDeque<Activation> cancelled;
  private @Nullable ArrayDeque<Activation> guards;
  private @Nullable List<Entry[]> recent;
  private @Nullable Reconciler reconciler;
  private @Nullable Activation spare;
  private long family;
  private final boolean evicts;
  private boolean frozen;
  private boolean closed;
  private boolean suspended;
  private long read;
  private long previousRead;

  /** The time of the last batch that was found to have a match. */
  private long foundAt;

  /** Whether the last batch made all its matches pending, and all taken since are in recent. */
  private boolean repeatable;

  private int spillAt = LIGHT_BACKLOG;

  /** Creates the matcher of a graph whose first step is a join. */
  public Matcher(Memory memory, Graph graph) {
    this.memory = memory;
    this.graph = graph;
    stages = memory.acquire(graph, new Stage[0]);
    ledger = new Ledger<>(Stage.memberPositions(stages, 0), true);
    backlog = new Backlog(memory, graph, stages, inner);
    boolean derives = false;
    for (Stage stage : stages) {
      stage.watched().ifPresent(collection -> collection.addReader(inner));
      derives |= stage instanceof CellStage;
    }
    evicts = derives;
    memory.matchers.add(this);
  }

  /**
   * Takes the waiting changes as one batch. Returns false if there were none, or if the matcher is
   * now {@link #isSuspended suspended}.
   */
  public boolean evaluate(@Nullable Veto veto) {
    backlog.handOver();
    long now = memory.clock.tick();
    memory.troubled = false;
    suspended = !advanceStages();
    long since = read;
    boolean changed = !suspended && stages[stages.length - 1].changed > since;
    if (changed) {
      boolean holding = ledger.size() > 0 || !backlog.isEmpty();
      if (holding) {
        reconcile(since, now);
      }
      boolean repeats =
          holding
              && !frozen
              && repeatable
              && veto == null
              && reconciler().onlyRepeats(previousRead, since);
      previousRead = since;
      read = now;
      try {
        if (repeats) {
          repeatRecent(since);
        }
        recent = null;
        repeatable = veto == null;
        if (!repeats && !frozen && !BatchScreen.rulesOut(stages, veto, since, now)) {
          backlog.add(new Backlog.Batch(since, now, veto));
        }
        workAhead(since, veto != null);
      } finally {
        sweep(false);
      }
    }
    memory.throwDeferred();
    return changed;
  }

  private boolean advanceStages() {
    memory.interruptible = true;
    try {
      for (Stage stage : stages) {
        stage.advance();
      }
      return true;
    } catch (Interruption e) {
      return false;
    } finally {
      memory.interruptible = false;
    }
  }

  /**
   * Tells whether the host interrupted the last evaluation. Until another is complete the matcher
   * gives no match, and those that it gave may no longer hold.
   */
  public boolean isSuspended() {
    return suspended;
  }

  private void reconcile(long since, long now) {
    List<Activation> suspects = new ArrayList<>();
    reconciler()
        .findSuspects(since, ledger, backlog.isEmpty() ? null : backlog.history(), suspects::add);
    for (Activation match : suspects) {
      if (match.entered && !reconciler().stillHolds(match.entries, since)) {
        cancel(match);
      }
    }
    if (!backlog.isEmpty()) {
      backlog.changed(now);
    }
    if (ready.size() > 2 * ledger.size() + 64) {
      ready.removeIf(Activation::isCancelled);
    }
  }

  private void cancel(Activation match) {
    ledger.remove(match);
    match.state = Activation.State.CANCELLED;
    if (match.attachment() != null) {
      cancelled = cancelled == null ? new ArrayDeque<>() : cancelled;
      cancelled.add(match);
    }
  }

  private void repeatRecent(long since) {
    List<Entry[]> rows = new ArrayList<>();
    for (Entry[] row : recent == null ? List.<Entry[]>of() : recent) {
      if (reconciler().stillHolds(row, since) && isTouchedAfter(row, since)) {
        rows.add(row);
      }
    }
    BatchOrder.sort(rows, graph, stages, since);
    Backlog.Batch batch = new Backlog.Batch(since, read, null);
    batch.mayRepeat = true;
    for (Entry[] row : rows) {
      Activation match = admit(row, batch);
      if (match != null && backlog.isEmpty()) {
        ready.add(match);
      } else if (match != null) {
        backlog.newest().follow(match);
      }
    }
  }

  /** Finds now what is better not left for later. */
  private void workAhead(long since, boolean vetoed) {
    if (memory.troubled) {
      // A predicate threw out of turn. If an iterator comes to it, that should be before a firing.
      produce(ready.size() + LIGHT_BACKLOG);
    } else if (backlog.weight() > spillAt) {
      spillAt = 2 * backlog.weight();
      produce(ready.size() + spillAt);
    } else if (since == 0 && vetoed) {
      // Such a rule is evaluated at every change, and keys are read again only between batches.
      produce(Backlog.SORTED_BATCH);
    } else if (since > 0 && !backlog.isEmpty() && backlog.oldest().since == since) {
      produce(ready.size() + 1);
    }
  }

  private void produce(int wanted) {
    memory.interruptible = true;
    try {
      while (ready.size() < wanted && !backlog.isEmpty()) {
        if (!backlog.work() && memory.isInterrupted()) {
          return;
        }
        if (evicts) {
          for (Stage stage : stages) {
            stage.evict();
          }
        }
      }
    } finally {
      memory.interruptible = false;
    }
  }

  /**
   * Returns the next pending match, or null if there is none or the host interrupted the search.
   */
  public @Nullable Activation next() {
    while (!suspended) {
      if (ready.isEmpty()) {
        Entry[] sibling = backlog.nextSibling();
        if (sibling != null) {
          Activation match = admit(copyOf(sibling), backlog.oldest());
          if (match != null) {
            return match;
          }
          continue;
        }
        produce(1);
      }
      Activation match = ready.poll();
      if (match == null || match.state == Activation.State.PENDING) {
        return match;
      }
    }
    return null;
  }

  /** Makes a row of the current family a match, in the object of a spent one if there is any. */
  private Activation copyOf(Entry[] row) {
    Activation match = spare;
    if (match == null || match.family != family) {
      match = new Activation(stages, row.clone());
      match.family = family;
    } else {
      match.entries[row.length - 1] = row[row.length - 1];
      match.state = Activation.State.PENDING;
    }
    spare = null;
    return match;
  }

  /** Tells whether {@link #next} may still give a match. */
  public boolean mayHaveMore() {
    return !ready.isEmpty() || !backlog.isEmpty();
  }

  /** Returns the next match with an attachment that has stopped holding, or null. */
  public @Nullable Activation pollCancelled() {
    return cancelled == null ? null : cancelled.poll();
  }

  /** Takes note that a match from {@link #next} is no longer pending. */
  public void taken(Activation match) {
    if (match.state != Activation.State.PENDING) {
      return;
    }
    match.state = Activation.State.KEPT;
    match.takenAt = read;
    if (!backlog.isEmpty()
        && backlog.newest().until > match.until
        && isTouchedAfter(match.entries, match.until)) {
      match.guards = true;
      guards = guards == null ? new ArrayDeque<>() : guards;
      guards.add(match);
    }
    if (repeatable) {
      recent = recent == null ? new ArrayList<>() : recent;
      repeatable = recent.size() < RECENT && (ledger.size() > 1 || !backlog.isEmpty());
      if (repeatable) {
        recent.add(match.entries);
      } else {
        recent = null;
      }
    }
  }

  /**
   * Forgets a match that was taken, unless it has become pending again. The next match may reuse
   * the object.
   */
  public void release(Activation match) {
    if (match.state == Activation.State.KEPT) {
      match.state = Activation.State.SPENT;
      match.attach(null);
      if (!match.guards) {
        ledger.remove(match);
        // An index or the list of recent rows may still point to it.
        spare = match.hashed || match.anchored || recent != null ? null : match;
      }
    }
  }

  /** Lets later evaluations cancel matches but add none. */
  public void freeze() {
    frozen = true;
  }

  /** Drops the pending matches that the host has not been given, as if they had been taken. */
  public void skipPending() {
    List<Activation> skipped = new ArrayList<>(ready);
    ready.clear();
    backlog.clear(skipped);
    repeatable = false;
    for (Activation match : skipped) {
      taken(match);
      if (match.attachment() == null) {
        release(match);
      }
    }
    releaseGuards();
    sweep(true);
  }

  /** Tells whether the last batch has a match, even one that was pending already or is vetoed. */
  public boolean lastBatchHasMatch() {
    if (foundAt == read) {
      // The batch may be over, and the deleted facts that made its matches gone.
      return true;
    }
    MatchIterator iterator = new MatchIterator(memory, graph, stages);
    iterator.start(previousRead, read);
    return iterator.advance();
  }

  /** Checks the last batch against nested loops, and throws if they differ. */
  public void verifyLastBatch() {
    new NestedLoops(memory, graph, stages).verify(previousRead, read);
  }

  /** Reports the candidates that pruning leaves for the current facts. */
  public Survey survey() {
    return Survey.of(memory, graph, stages);
  }

  /** Cancels every match and gives up the state that no other matcher shares. */
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    skipPending();
    ledger.rows().forEach(this::cancel);
    for (Stage stage : stages) {
      stage.watched().ifPresent(collection -> collection.removeReader(inner));
    }
    memory.matchers.remove(this);
    memory.release(graph, stages);
  }

  void forEachHeldRow(Stage stage, Consumer<Entry[]> action) {
    if (stage.position < stages.length && stages[stage.position] == stage) {
      ledger.rows().forEach(match -> action.accept(match.entries));
      backlog.forEachRow(stage.position, action);
    }
  }

  /** Makes a row a pending match, unless it is pending, was taken since its batch, or is vetoed. */
  private @Nullable Activation admit(Entry[] row, Backlog.Batch batch) {
    Activation match = new Activation(stages, row);
    match.family = ++family;
    return admit(match, batch);
  }

  private @Nullable Activation admit(Activation match, Backlog.Batch batch) {
    foundAt = Math.max(foundAt, batch.until);
    Activation known = batch.mayRepeat ? ledger.find(match.entries) : null;
    if (known != null
        && (known.state == Activation.State.PENDING || known.takenAt >= batch.until)) {
      return null;
    }
    match.since = batch.since;
    match.until = batch.until;
    if (known != null) {
      match.attach(known.attachment());
    }
    if (batch.veto != null && batch.veto.rejects(match)) {
      return null;
    }
    if (known != null) {
      ledger.remove(known);
      known.state = Activation.State.SPENT;
    }
    ledger.add(match);
    return match;
  }

  private boolean isTouchedAfter(Entry[] row, long time) {
    for (Stage stage : stages) {
      Entry latest = stage.members() == null ? null : row[stage.position].latest();
      if (latest != null && latest.born() > time) {
        return true;
      }
    }
    return false;
  }

  private void releaseGuards() {
    while (guards != null
        && !guards.isEmpty()
        && (backlog.isEmpty() || guards.element().takenAt < backlog.oldest().until)) {
      Activation match = guards.remove();
      match.guards = false;
      if (match.state == Activation.State.SPENT) {
        ledger.remove(match);
      }
    }
  }

  private void sweep(boolean force) {
    memory.scratch.clear();
    for (Stage stage : stages) {
      stage.sweep(force);
    }
  }

  private Reconciler reconciler() {
    if (reconciler == null) {
      reconciler = new Reconciler(memory, stages);
    }
    return reconciler;
  }

  /** The matcher as its backlog and its collections see it. */
  private final class Inner implements Backlog.Sink, Reader {
    @Override
    public boolean holdsMatches() {
      return ledger.size() > 0;
    }

    @Override
    public void found(Entry[] row, Backlog.Batch batch) {
      Activation match = admit(row, batch);
      if (match != null) {
        ready.add(match);
      }
    }

    @Override
    public void finished(Backlog.Batch batch) {
      if (batch.followers != null) {
        ready.addAll(batch.followers);
      }
      releaseGuards();
      if (backlog.isEmpty()) {
        spillAt = LIGHT_BACKLOG;
        if (batch.until < read) {
          sweep(true);
        }
      }
    }

    @Override
    public boolean needs(FactCollection collection, Entry dead) {
      boolean holding = ledger.size() > 0 || !backlog.isEmpty();
      return (holding && dead.born() <= read && read < dead.died())
          || (dead.latest() != null && backlog.replays(dead.born(), dead.died()))
          || isLookedUp(collection, dead);
    }

    private boolean isLookedUp(FactCollection collection, Entry dead) {
      long seen = read > 0 ? read : Entry.NEVER;
      // Stages that another matcher has advanced outlive it, and go on from where they were.
      for (int i = 0; read == 0 && i < stages.length && stages[i].advanced > 0; i++) {
        seen = stages[i].advanced;
      }
      long floor = backlog.isEmpty() ? seen : backlog.oldest().since;
      return LookupStage.isNeeded(stages, 0, collection, dead, floor, seen);
    }

    @Override
    public boolean replays(long from, long to) {
      return backlog.replays(from, to);
    }

    @Override
    public boolean replays(Column column) {
      return !backlog.isEmpty() && Arrays.stream(stages).anyMatch(stage -> stage.reads(column));
    }
  }

  /** Lists the matches that exist as objects, oldest first. */
  public List<Activation> held() {
    return ledger.rows();
  }
}
