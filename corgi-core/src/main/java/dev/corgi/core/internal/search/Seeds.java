package dev.corgi.core.internal.search;

import dev.corgi.core.internal.relation.Domain;
import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.relation.Scan;
import dev.corgi.core.internal.relation.Variable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The versions of one variable's facts that began or ended at the time of a search. */
final class Seeds {
  final Variable variable;
  final Domain entries;

  /** The variable's relations to the positions before the stage that it belongs to. */
  final Probe probe;

  private final Map<Entry, @Nullable Object> causes = new IdentityHashMap<>(2);

  /** By variable, the only entries that the seeds can meet, where that is known. */
  Map<Variable, Domain> reached = Map.of();

  Seeds(Probe probe, long time, boolean arrivals, boolean departures) {
    this.probe = probe;
    variable = probe.variable;
    Domain arrived = arrivals ? variable.table().arrivals(time) : new Domain();
    if (departures) {
      variable.table().departures(time, causes::put);
    }
    if (causes.isEmpty()) {
      entries = arrived;
    } else {
      List<Entry> all = new ArrayList<>(causes.keySet());
      arrived.addTo(all);
      entries = Domain.of(all);
    }
  }

  /**
   * Returns a seed whose keys fit the prefix of a frame, or null.
   *
   * @param confirmed whether the conditions are asked where a key is odd
   */
  @Nullable Entry find(Frame frame, boolean confirmed) {
    if (entries.size() == 0) {
      return null;
    }
    probe.aim(frame.then, frame);
    probe.scan.open(entries, -1, frame.time, Scan.Order.ANY);
    Entry seed = probe.scan.next();
    while (seed != null && confirmed && !probe.confirms(seed, frame)) {
      seed = probe.scan.next();
    }
    return seed;
  }

  /** Returns the entries of a variable that any seeds can meet, or else all of them. */
  static Domain reached(List<Seeds> seeds, Variable variable, Domain all) {
    List<Entry> union = new ArrayList<>();
    for (Seeds some : seeds) {
      Domain own = some.reached.get(variable);
      if (own == null) {
        return all;
      }
      own.addTo(union);
    }
    return Domain.of(union);
  }

  @Nullable Object causeOf(Entry seed) {
    return causes.getOrDefault(seed, seed.cause());
  }

  List<Seeds> ifAny() {
    return entries.size() == 0 ? List.of() : List.of(this);
  }
}
