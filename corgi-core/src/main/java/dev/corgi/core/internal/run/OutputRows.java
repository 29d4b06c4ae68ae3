package dev.corgi.core.internal.run;

import dev.corgi.core.internal.relation.Entry;
import dev.corgi.core.internal.store.BetaTuple;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The rows that have left a run and are still stored, found by each of their facts. */
final class OutputRows {
  private static final int SLACK = 64;

  private ArrayList<OutputRow> all = new ArrayList<>(0);
  private Map<Entry, List<OutputRow>> byFact = new IdentityHashMap<>(0);

  /** Most matches have fired before anything changes, so none is indexed until that is of use. */
  private int indexed;

  private int ended;
  private int sizeAtSweep;

  void add(OutputRow row) {
    all.add(row);
  }

  void end(OutputRow row) {
    ended += row.tuple == null ? 0 : 1;
    row.tuple = null;
  }

  /** Lists them all, with some that have ended. */
  List<OutputRow> all() {
    return all;
  }

  /** Lists those of a fact, with some that have ended. */
  List<OutputRow> of(Entry fact) {
    index();
    return byFact.getOrDefault(fact.origin(), List.of());
  }

  /** Files the new rows under their facts. */
  void index() {
    for (; indexed < all.size(); indexed++) {
      OutputRow row = all.get(indexed);
      for (int i = 0; row.tuple != null && i < row.facts.length; i++) {
        if (row.facts[i] != null) {
          byFact.computeIfAbsent(row.facts[i], key -> new ArrayList<>(2)).add(row);
        }
      }
    }
  }

  /**
   * Drops the ended rows from the list of a fact, which would otherwise slow each of its changes.
   */
  void tidy(List<OutputRow> ofFact) {
    ofFact.removeIf(row -> row.tuple == null);
  }

  /** Tells whether half of them have ended, or are new since the last sweep. */
  boolean isDueForSweep(boolean forgets) {
    return 2 * ended > all.size() + SLACK || (forgets && all.size() > 2 * sizeAtSweep + SLACK);
  }

  /** Drops the rows that have ended, and those whose tuple a test lets go. */
  void sweep(Predicate<BetaTuple> letsGo) {
    ArrayList<OutputRow> kept = new ArrayList<>();
    for (OutputRow row : all) {
      if (row.tuple != null && !letsGo.test(row.tuple)) {
        kept.add(row);
      }
    }
    all = kept;
    byFact = new IdentityHashMap<>(0);
    indexed = 0;
    ended = 0;
    sizeAtSweep = kept.size();
  }

  /** Tells whether it has the row of some facts. */
  boolean has(Entry[] versions) {
    OutputRow wanted = new OutputRow(versions);
    for (OutputRow row : of(versions[versions.length - 1])) {
      if (row.tuple != null && row.equals(wanted)) {
        return true;
      }
    }
    return false;
  }
}
