package dev.corgi.core.internal.search;

import dev.corgi.core.internal.graph.Step;
import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Term;
import dev.corgi.core.internal.relation.Variable;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A {@code not} or {@code exists} whose facts are told by keys, and so at any time. */
final class ExistsStage extends TestStage {
  private final boolean negated;
  private final Variable variable;
  private final Probe probe;

  /**
   * Scans the changed facts, so that the other need not switch between their mappings and its own.
   */
  private @Nullable Probe seedProbe;

  /** The witness that was found last. Neighbouring prefixes often share one. */
  private @Nullable Entry residue;

  private Domain domain = new Domain();
  private @Nullable Delta enabling;
  private @Nullable Delta disabling;

  ExistsStage(Step step, boolean negated, Frame frame) {
    super(step, frame);
    this.negated = negated;
    variable = frame.graph.variable(step);

    probe = new Probe(variable, variable.terms(), frame.graph.environment());
  }

  @Override
  void start() {
    domain = variable.table().all();
    enabling = null;
    disabling = null;
  }

  @Override
  boolean test() {
    long time = frame.time;
    if (mode == Mode.CHANGED && !isEnabled()) {
      return false;
    }
    boolean holds = holds(frame.then, domain, time, time);
    return holds
        && (mode != Mode.UNCHANGED || !isEnabled())
        && (!frame.isPast() || stillHolds(time));
  }

  /** Tells whether the prefix, which is unchanged, did not pass before the changes. */
  private boolean isEnabled() {
    return (negated || !isWitnessedAgain(frame.then, frame.since, frame.since))
        && enabling().reach(frame, false)
        && !holds(frame.then, domain, frame.since, frame.since);
  }

  @Override
  void startLike(Stage original) {
    start();
    domain = frame.demand == Frame.Demand.THEN ? ((ExistsStage) original).domain : domain;
  }

  private Probe seedProbe() {
    if (seedProbe == null) {
      seedProbe = new Probe(variable, variable.terms(), frame.graph.environment());
    }
    return seedProbe;
  }

  private Delta enabling() {
    if (enabling == null) {
      enabling = new Delta(seedProbe(), frame, !negated, negated);
    }
    return enabling;
  }

  @Override
  boolean stillHolds(long since) {
    boolean changed = frame.changedBefore(position, since);
    if (frame.demand == Frame.Demand.THEN || (!changed && variable.table().changed() <= since)) {
      return true;
    }
    long now = frame.graph.now();
    // A witness that has come and gone has ended the match all the same.
    boolean unbroken =
        negated
            && frame.demand == Frame.Demand.EVER_SINCE
            && !frame.changedBefore(position, frame.time);
    return holds(frame.now, variable.table().all(), unbroken ? frame.time : now, now);
  }

  private boolean holds(Entry[] prefix, Domain facts, long from, long to) {
    Predicate<Entry[]> standIn = variable.standIn();
    if (standIn != null) {
      return standIn.test(prefix) != negated;
    }
    if (isWitnessedAgain(prefix, from, to)) {
      return !negated;
    }
    probe.aim(prefix, frame);
    probe.scan.open(facts, from, to, Scan.Order.ANY);
    for (Entry entry = probe.scan.next(); entry != null; entry = probe.scan.next()) {
      if (probe.confirms(entry, frame)) {

        residue = entry;
        return !negated;
      }
    }
    return negated;
  }

  private boolean isWitnessedAgain(Entry[] prefix, long from, long to) {
    Entry entry = residue;
    if (entry == null || probe.readsPrefix || !entry.lives(from, to)) {
      return false;
    }
    for (Term term : probe.scan.terms()) {
      if (!Variable.surelyHolds(term, entry, prefix[term.position()])) {
        return false;
      }
    }
    return true;
  }

  @Override
  List<Delta> delta() {
    return enabling().ifAny();
  }

  @Override
  boolean isAffected() {
    if (disabling == null) {
      disabling = new Delta(seedProbe(), frame, negated, !negated);
    }
    return disabling.reach(frame, false);
  }

  @Override
  boolean isKeyed() {
    return !probe.readsPrefix;
  }
}
