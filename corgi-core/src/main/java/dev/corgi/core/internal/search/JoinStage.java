package dev.corgi.core.internal.search;

import static dev.corgi.core.internal.relation.Variable.mayHold;
import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.TruthTable;
import dev.corgi.core.internal.relation.Variable;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds the facts of a variable. */
final class JoinStage extends Stage {
  final Variable variable;
  final Probe probe;

  /** The facts that may be in a match. Pruning makes it smaller, even while the stage is open. */
  Domain domain = new Domain();

  /** Those of them that the present facts allow, until the next change; null for all. */
  @Nullable Domain allowed;

  @Nullable Route route;
  private Domain opened = domain;
  private @Nullable Entry undecided;

  /** The row that {@link #advanceAtOnce} has made for the open prefix, of which no frame knows. */
  private @Nullable Found reusable;

  /** Whether every entry that the open scan is sure of is wanted. */
  private boolean keysDecide;

  JoinStage(Step step, Frame frame) {
    super(step, frame);
    variable = frame.world.variable(step);
    probe = new Probe(variable, variable.terms(), frame.world.environment());
  }

  @Override
  void start() {
    allowed = null;
    domain = mode == Mode.CHANGED ? variable.table().arrivals(frame.time) : variable.table().all();
  }

  @Override
  void open() {
    probe.aim(frame.then, frame);
    Domain reached = route == null ? null : route.follow();
    opened = domain;
    undecided = null;
    reusable = null;
    probe.scan.open(reached != null ? reached : domain, frame.time, frame.time, order);
    TruthTable[] truths = variable.truthTables();
    keysDecide = truths.length == 0 && variable.opaque().length == 0 && mode != Mode.UNCHANGED;
    if (truths.length > 0) {
      truths[0].guide(probe.scan, frame.then[truths[0].position()]);
    }
  }

  @Override
  boolean advance() {
    for (Entry entry = undecided != null ? undecided : probe.scan.next();
        entry != null;
        entry = probe.scan.next()) {
      undecided = entry;
      boolean fits = isWanted(entry) && bind(entry) && holdsNow() && confirm(entry);
      undecided = null;
      if (fits) {
        return true;
      }
    }
    return false;
  }

  /**
   * Advances to a fact that needs no test, in a search of the present, and returns its row. It
   * binds nothing, so this must be the last stage.
   *
   * @return null if it has not moved
   */
  @Nullable Found advanceAtOnce(Found done) {
    boolean unpruned = allowed == null && opened == domain;
    Entry entry = keysDecide && unpruned && undecided == null ? probe.scan.nextSure() : null;
    if (entry == null) {
      return null;
    } else if (done == reusable) {
      done.become(entry);
    } else {
      reusable = rowOf(position == 0 ? null : frame.row(position - 1), entry, entry);
    }
    return reusable;
  }

  private boolean isWanted(Entry entry) {
    return (mode != Mode.UNCHANGED || entry.announced() != frame.time)
        && (opened == (allowed != null ? allowed : domain) || mayMatch(entry));
  }

  /** Tells whether an entry is of the search's time and mode, and its fact still exists. */
  boolean isCurrent(Entry entry) {
    return entry.lives(frame.time, frame.time)
        && entry.latest() != null
        && (mode != Mode.UNCHANGED || entry.announced() != frame.time);
  }

  boolean mayMatch(Entry entry) {
    return (allowed != null ? allowed : domain).contains(entry);
  }

  private boolean confirm(Entry entry) {
    if (variable.opaque().length > 0) {
      frame.world.environment().pauseIfAsked();
    }
    return probe.confirms(entry, frame);
  }

  /** Binds a version, and tells whether its fact still exists. */
  boolean bind(Entry entry) {
    Entry latest = entry.latest();
    frame.then[position] = entry;
    frame.now[position] = latest != null ? latest : entry;
    frame.moved(position);
    return latest != null;
  }

  private boolean holdsNow() {
    return !frame.isPast() || keysHoldSince(frame.time);
  }

  /** Compares again the keys of those pairs of facts of which one has been updated. */
  private boolean keysHoldSince(long since) {
    Entry own = frame.now[position];
    boolean updated = own.announced() > since;
    for (Term term : probe.scan.terms()) {
      if (term.position() == Term.PROBED) {
        if ((updated || frame.changedBefore(position, since)) && !ask(term)) {
          return false;
        }
      } else if ((updated || frame.now[term.position()].announced() > since) && !holds(term)) {
        return false;
      }
    }
    for (TruthTable truths : variable.truthTables()) {
      if ((updated || frame.now[truths.position()].announced() > since)
          && !holdsThroughout(truths.position(), truths::holds)) {
        return false;
      }
    }
    return true;
  }

  private boolean holds(Term term) {
    Entry own = frame.now[position];
    Entry other = frame.now[term.position()];
    if (Variable.isOdd(term, own, other)) {
      return ask(term);
    } else if (!frame.continuous
        || (own.hasKeysOf(frame.then[position]) && other.hasKeysOf(frame.then[term.position()]))) {
      return mayHold(term, own, other);
    }
    return holdsThroughout(term.position(), (later, earlier) -> mayHold(term, later, earlier));
  }

  /** Tests the present versions of two facts and, if that is demanded, all since the search's. */
  private boolean holdsThroughout(int earlier, BiPredicate<Entry, Entry> test) {
    Entry own = frame.now[position];
    Entry other = frame.now[earlier];
    while (test.test(own, other)) {
      long last = Math.max(own.born(), other.born());
      if (!frame.continuous || last <= frame.time) {
        return true;
      }
      own = own.born() == last ? requireNonNull(own.previous()) : own;
      other = other.born() == last ? requireNonNull(other.previous()) : other;
    }
    return false;
  }

  @Override
  boolean heldAt(Entry[] entries, long time) {
    Entry own = entries[position].at(time);
    if (own == null || !isKeyed()) {
      return false;
    }
    for (Term term : probe.scan.terms()) {
      Entry other = entries[term.position()].at(time);
      if (other == null
          || !(Variable.isOdd(term, own, other)
              ? own.hasKeysOf(entries[position]) && other.hasKeysOf(entries[term.position()])
              : mayHold(term, own, other))) {
        return false;
      }
    }
    for (TruthTable truths : variable.truthTables()) {
      Entry other = entries[truths.position()].at(time);
      if (other == null || !truths.holds(own, other)) {
        return false;
      }
    }
    return true;
  }

  private boolean ask(Term term) {
    return variable.ask(term.condition(), frame.row(position - 1), frame.now[position]);
  }

  @Override
  boolean stillHolds(long since) {
    return bind(frame.then[position]) && keysHoldSince(frame.time) && opaqueHoldsSince(since);
  }

  private boolean opaqueHoldsSince(long since) {
    return variable.opaque().length == 0
        || !frame.changedBefore(position + 1, since)
        || variable.askOpaque(
            position == 0 ? frame.row(0) : frame.row(position - 1), frame.now[position]);
  }

  @Override
  boolean pin(Found earlier, long since) {
    return pin((Entry) requireNonNull(earlier.identity()), since);
  }

  /**
   * Binds the present version of a fact that has fitted at a time, and tells whether it still does.
   */
  boolean pin(Entry fact, long since) {
    Entry latest = fact.latest();
    return latest != null && bind(latest) && keysHoldSince(since) && opaqueHoldsSince(since);
  }

  @Override
  boolean recognise(Row stored, Function<Row, @Nullable Entry> entries) {
    Entry entry = entries.apply(stored);
    return entry != null && bind(entry) && keysHoldSince(0) && opaqueHoldsSince(0);
  }

  @Override
  boolean identify(Row stored, Function<Row, @Nullable Entry> entries) {
    Entry entry = entries.apply(stored);
    return entry != null && bind(entry);
  }

  @Override
  Found row(@Nullable Row prefix) {
    return rowOf(prefix, frame.then[position], frame.now[position]);
  }

  private Found rowOf(@Nullable Row prefix, Entry then, Entry now) {
    return new Found(
        prefix, position, then.value(), then.cause(), then.origin(), 0, now.announced());
  }

  @Override
  List<Seeds> seeds() {
    return variable.table().changed() < frame.time
        ? List.of()
        : new Seeds(probe, frame.time, true, false).ifAny();
  }

  @Override
  boolean isKeyed() {
    return variable.opaque().length == 0 && !probe.readsPrefix;
  }

  @Override
  JoinStage join() {
    return this;
  }
}
