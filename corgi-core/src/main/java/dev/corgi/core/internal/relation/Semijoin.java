package dev.corgi.core.internal.relation;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the live entries of one table that have the hashed keys of some entries of another. */
public final class Semijoin {
  private final int[] from;
  private final Table table;
  private final int[] to;

  /** Creates the semijoin on some equalities, given the columns of both sides. */
  public Semijoin(int[] from, Table table, int[] to) {
    this.from = from;
    this.table = table;
    this.to = to;
  }

  /** Returns the partners that live at a time, and perhaps a few others. No key may be odd. */
  public Domain partnersOf(Domain given, long time) {
    Domain all = table.all();
    HashMapping mapping = all.hashedBy(to);
    mapping.catchUp();
    if (given.size() == 1) {
      Domain found = new Domain();
      for (int at = first(mapping, given.get(0));
          at != HashMapping.END;
          at = mapping.after(at, false)) {
        if (all.get(at).lives(time, time)) {
          found.add(all.get(at));
        }
      }
      return found;
    }
    List<Entry> found = new ArrayList<>();
    Set<Integer> chains = new HashSet<>();
    for (int i = 0, last = HashMapping.END; i < given.size(); i++) {
      int first = first(mapping, given.get(i));
      if (first != last && chains.add(first)) {
        for (int at = first; at != HashMapping.END; at = mapping.after(at, false)) {
          if (all.get(at).lives(time, time)) {
            found.add(all.get(at));
          }
        }
      }
      last = first;
    }
    return Domain.of(found);
  }

  private int first(HashMapping mapping, Entry entry) {
    long hash = 0;
    for (int column : from) {
      hash = HashMapping.mix(hash, entry.bits[column]);
    }
    return mapping.first(hash, false);
  }
}
