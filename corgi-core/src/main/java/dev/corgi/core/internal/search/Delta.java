package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Table;
import java.util.List;

/** The versions of one variable's facts that the changes of a search have begun or ended. */
final class Delta {
  final Domain entries;

  /** The variable's relations to the positions before the stage that it belongs to. */
  final Probe probe;

  Delta(Probe probe, Frame frame, boolean arrivals, boolean departures) {
    this.probe = probe;
    Table table = probe.variable.table();
    Domain arrived = arrivals ? table.arrivals(frame.since, frame.time) : new Domain();
    List<Entry> all = departures ? table.departures(frame.since, frame.time) : List.of();
    if (all.isEmpty()) {
      entries = arrived;
    } else {
      arrived.addTo(all);
      entries = Domain.of(all);
    }
  }

  /**
   * Tells whether the keys of any of them fit the prefix of a frame.
   *
   * @param confirmed whether the conditions are asked where a key is odd
   */
  boolean reach(Frame frame, boolean confirmed) {
    if (entries.size() == 0) {
      return false;
    }
    probe.aim(frame.then, frame);
    probe.scan.open(entries, -1, frame.time, Scan.Order.ANY);
    Entry seed = probe.scan.next();
    while (seed != null && confirmed && !probe.confirms(seed, frame)) {
      seed = probe.scan.next();
    }
    return seed != null;
  }

  List<Delta> ifAny() {
    return entries.size() == 0 ? List.of() : List.of(this);
  }
}
