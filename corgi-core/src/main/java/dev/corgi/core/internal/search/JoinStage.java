package dev.corgi.core.internal.search;

import static dev.corgi.core.internal.relation.Variable.mayHold;
import static java.util.Objects.requireNonNull;

import dev.corgi.core.internal.graph.Row;
import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Table;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import java.util.List;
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

  JoinStage(Step step, Frame frame) {
    super(step, frame);
    variable = frame.graph.variable(step);
    probe = new Probe(variable, variable.terms(), frame.graph.environment());
  }

  @Override
  void start() {
    Table table = variable.table();
    startWithin(mode == Mode.CHANGED ? table.arrivals(frame.since, frame.time) : table.all());
  }

  void startWithin(Domain entries) {
    allowed = null;
    domain = entries;
  }

  @Override
  void open() {
    probe.aim(frame.then, frame);
    Domain reached = route == null ? null : route.follow();
    opened = domain;
    undecided = null;

    probe.scan.open(reached != null ? reached : domain, frame.time, frame.time, order);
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

  private boolean isWanted(Entry entry) {
    return (mode != Mode.UNCHANGED || entry.announced() <= frame.since)
        && (opened == (allowed != null ? allowed : domain) || mayMatch(entry));
  }

  /** Tells whether an entry is of the search's time and mode, and its fact still exists. */
  boolean isCurrent(Entry entry) {
    return entry.lives(frame.time, frame.time)
        && entry.latest() != null
        && (mode != Mode.UNCHANGED || entry.announced() <= frame.since);
  }

  boolean mayMatch(Entry entry) {
    return (allowed != null ? allowed : domain).contains(entry);
  }

  private boolean confirm(Entry entry) {
    if (variable.opaque().length > 0) {
      frame.graph.environment().pauseIfAsked();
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

    return true;
  }

  private boolean holds(Term term) {
    Entry own = frame.now[position];
    Entry other = frame.now[term.position()];
    if (Variable.isOdd(term, own, other)) {
      return ask(term);
    } else if (frame.demand != Frame.Demand.EVER_SINCE
        || (own.hasKeysOf(frame.then[position]) && other.hasKeysOf(frame.then[term.position()]))) {
      return mayHold(term, own, other);
    }
    while (mayHold(term, own, other)) {
      long last = Math.max(own.born(), other.born());
      if (last <= frame.time) {
        return true;
      }
      own = own.born() == last ? requireNonNull(own.previous()) : own;
      other = other.born() == last ? requireNonNull(other.previous()) : other;
    }
    return false;
  }

  private boolean ask(Term term) {
    return variable.ask(term.condition(), frame.row(position - 1), frame.now[position]);
  }

  @Override
  boolean stillHolds(long since) {
    return bind(frame.then[position])
        && (!frame.isPast() || (keysHoldSince(frame.time) && opaqueHoldsSince(since)));
  }

  private boolean opaqueHoldsSince(long since) {
    return variable.opaque().length == 0
        || !frame.changedBefore(position + 1, since)
        || variable.askOpaque(
            position == 0 ? frame.row(0) : frame.row(position - 1), frame.now[position]);
  }

  @Override
  boolean pin(Found earlier, long since) {
    Entry latest = requireNonNull(earlier.identity()).latest();
    return latest != null && bind(latest) && keysHoldSince(since) && opaqueHoldsSince(since);
  }

  @Override
  Found row(@Nullable Row prefix) {
    Entry then = frame.then[position];
    return new Found(
        prefix, position, then.value(), then.origin(), 0, frame.now[position].announced());
  }

  @Override
  List<Delta> delta() {
    return variable.table().changed() <= frame.since
        ? List.of()
        : new Delta(probe, frame, true, false).ifAny();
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
